using System.Globalization;

namespace Locomode.Mending;

/// <summary>
/// Channels made anew as weighted sums of channels. All are made at once from the values before, so two can change
/// places.
/// </summary>
internal sealed record SumMend((string Channel, (string Channel, double Weight)[] Terms)[] Sums) : ValueMend
{
    public override IEnumerable<string> Channels =>
        Sums.SelectMany(sum => sum.Terms.Select(term => term.Channel).Prepend(sum.Channel)).Distinct();

    public override bool IsLinear => true;

    /// <summary>Adds a term to a sum. Infinities do not cancel, so the guard still finds them.</summary>
    public static double Add(double sum, double weight, double value) =>
        double.IsInfinity(sum) && !double.IsNaN(value) ? sum
        : double.IsInfinity(value) && !double.IsNaN(sum) ? value
        : sum + (weight * value);

    public bool Equals(SumMend? other) => ToString() == other?.ToString();

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    public override string ToString()
    {
        var sums = Sums.Select(sum => $"{sum.Channel}: {{{string.Join(", ", sum.Terms.Select(TermText))}}}");
        return $"{{from: {{{string.Join(", ", sums)}}}}}";

        static string TermText((string Channel, double Weight) term) =>
            string.Create(CultureInfo.InvariantCulture, $"{term.Channel}: {term.Weight}");
    }
}
