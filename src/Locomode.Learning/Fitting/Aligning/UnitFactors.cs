using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>What to multiply a reading by, and what that says of its units.</summary>
internal sealed record UnitFactor(double Factor, string Meaning)
{
    public static UnitFactor None { get; } = new(1, "");
}

/// <summary>
/// Explains a reading that is far larger or smaller than the training people's by a usual change of units.
/// </summary>
internal static class UnitFactors
{
    public const double Gravity = 9.80665;
    public const double Radian = 180 / Math.PI;
    private const string Counts = "raw counts, or another range of the sensor";

    // A rarer change must fit this much better, as a logarithm, to be preferred to a common one.
    private const double RareCost = 0.35;

    // How many times beyond the training people's sizes a wearer's may be. Gravity is the same for all, and muscles
    // differ most. A gyroscope beside an accelerometer in other units is likely in others too.
    private const double GravityTimes = 1.35;
    private const double VelocityTimes = 3;
    private const double SuspectVelocityTimes = 1.5;
    private const double EmgTimes = 30;
    private const double OtherTimes = 4;

    // How near to a training person's size a known change must bring it, as a logarithm: 13%, or twice.
    private const double GravitySlack = 0.12;
    private const double MovementSlack = 0.7;

    private static readonly double[] CountsPerG = [2048, 4096, 8192, 16384];
    private static readonly double[] CountsPerDegreeASecond = [16.4, 32.8, 65.5, 131];

    /// <param name="quantity">What the reading measures.</param>
    /// <param name="hasGravity">Whether its size is that of gravity, which is the same for everyone.</param>
    /// <param name="size">The wearer's.</param>
    /// <param name="usual">Each training person's.</param>
    /// <param name="suspect">Whether another reading of the sensor is in other units.</param>
    public static UnitFactor Find(Quantity quantity, bool hasGravity, double size, double[] usual, bool suspect)
    {
        if (quantity == Quantity.Quaternion)
        {
            return UnitFactor.None;
        }

        usual = [.. usual.Where(one => one > 0)];
        double tolerance =
            hasGravity ? GravityTimes
            : quantity == Quantity.Velocity ? (suspect ? SuspectVelocityTimes : VelocityTimes)
            : quantity == Quantity.Emg ? EmgTimes
            : OtherTimes;
        if (!(size > 0) || usual.Length == 0 || (size > usual.Min() / tolerance && size < usual.Max() * tolerance))
        {
            return UnitFactor.None;
        }

        // People who were recorded in two ranges make two groups, and either will do.
        double slack = hasGravity ? GravitySlack : MovementSlack;
        var known = Usual(quantity)
            .Where(one => Distance(one.Change) < slack)
            .OrderBy(one => Distance(one.Change) + (one.IsRare ? RareCost * slack / MovementSlack : 0))
            .Select(one => one.Change);
        return known.FirstOrDefault() ?? new UnitFactor(Quantile.Of(usual, 0.5) / size, "no usual change of units");

        double Distance(UnitFactor change) => usual.Min(one => Math.Abs(Math.Log(size * change.Factor / one)));
    }

    private static IEnumerable<(UnitFactor Change, bool IsRare)> Usual(Quantity quantity) =>
        quantity switch
        {
            Quantity.Acceleration =>
            [
                .. Between(Gravity, "g", "m/s2"),
                .. Between(1000, "g", "mg"),
                .. Between(1000 / Gravity, "m/s2", "mg"),
                .. Counted([2, 4, 8, .. CountsPerG, .. CountsPerG.Select(counts => counts / Gravity)]),
            ],
            Quantity.Velocity =>
            [
                .. Between(Radian, "rad/s", "degrees a second"),
                .. Counted([
                    4,
                    8,
                    10,
                    .. CountsPerDegreeASecond,
                    .. CountsPerDegreeASecond.Select(one => one * Radian),
                ]),
            ],
            Quantity.Angle => [.. Between(Radian, "radians", "degrees"), .. Counted([4096 / 360.0, 4096 / Math.Tau])],
            Quantity.Emg => [.. Between(1e3, "V or mV", "mV or µV"), .. Between(1e6, "V", "µV")],
            Quantity.Load => [.. Between(Gravity, "kg", "N"), .. Decimal()],
            _ => [.. Between(Radian, "radians", "degrees"), .. Between(Gravity, "g or kg", "m/s2 or N"), .. Decimal()],
        };

    private static (UnitFactor, bool)[] Between(double factor, string large, string small) =>
        [(new(factor, $"{large}, not {small}"), false), (new(1 / factor, $"{small}, not {large}"), false)];

    private static IEnumerable<(UnitFactor, bool)> Counted(double[] factors) => BothWays(factors, Counts);

    private static IEnumerable<(UnitFactor, bool)> Decimal() => BothWays([100, 1000], "a power of ten");

    private static IEnumerable<(UnitFactor, bool)> BothWays(double[] factors, string meaning) =>
        factors.SelectMany(factor => new[] { factor, 1 / factor }).Select(one => (new UnitFactor(one, meaning), true));
}
