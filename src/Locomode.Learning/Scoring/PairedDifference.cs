using MathNet.Numerics.Distributions;

namespace Locomode.Learning.Scoring;

/// <summary>
/// How one score differs from another on the same people: the mean of each person's difference, with Student's 95%
/// interval. People differ far more than methods do, and pairing takes that out.
/// </summary>
/// <param name="Mean">The one less the other.</param>
/// <param name="People">How many have both scores.</param>
/// <param name="StandardError">Of the mean; null for one person, from whom no interval follows.</param>
internal sealed record PairedDifference(double Mean, int People, double? StandardError)
{
    private const double UpperQuantile = 0.975;

    public double? Low => Mean - HalfWidth;

    public double? High => Mean + HalfWidth;

    /// <summary>Of the two-sided paired t-test; null where the two never differ.</summary>
    public double? PValue =>
        StandardError is not double error || (error == 0 && Mean == 0) ? null
        : error == 0 ? 0
        : 2 * StudentT.CDF(0, 1, People - 1, -Math.Abs(Mean / error));

    private double? HalfWidth =>
        StandardError is double error ? error * StudentT.InvCDF(0, 1, People - 1, UpperQuantile) : null;

    /// <summary>Null if nobody has both scores.</summary>
    public static PairedDifference? Of(
        IReadOnlyDictionary<string, double?> one,
        IReadOnlyDictionary<string, double?> other
    )
    {
        double?[] differences =
        [
            .. one.Select(person => person.Value - other.GetValueOrDefault(person.Key))
                .Where(known => known is not null),
        ];
        return differences.Average() is double mean
            ? new(mean, differences.Length, Evaluation.Deviation(differences) / Math.Sqrt(differences.Length))
            : null;
    }
}
