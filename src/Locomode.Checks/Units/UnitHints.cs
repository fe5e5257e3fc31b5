using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Aligning;
using static Locomode.Learning.Fitting.Aligning.UnitFactors;

namespace Locomode.Checks.Units;

/// <summary>The likely mix-up of units behind a ratio of sizes, for what the channel measures.</summary>
internal static class UnitHints
{
    // How many times off a known change of units a ratio may be: gravity is exact, and people differ in their movements
    // and most of all in their muscles.
    private const double GravitySlack = 1.25;
    private const double MovementSlack = 2.2;
    private const double EmgSlack = 8;

    /// <summary>The factor that undoes the ratio, and what may have caused it.</summary>
    /// <param name="quantity">What is measured.</param>
    /// <param name="ratio">The size over the usual one.</param>
    /// <param name="isExact">Whether the size is gravity's, which is the same for everyone.</param>
    public static UnitFactor For(Quantity quantity, double ratio, bool isExact)
    {
        double times = Math.Max(ratio, 1 / ratio);
        double slack =
            isExact ? GravitySlack
            : quantity == Quantity.Emg ? EmgSlack
            : MovementSlack;
        var (known, meaning) = Usual(quantity)
            .Where(one => Apart(one.Times) < slack)
            .OrderBy(one => Apart(one.Times))
            .FirstOrDefault((times, "other units, or raw counts"));
        return new UnitFactor(ratio > 1 ? 1 / known : known, meaning);

        double Apart(double other) => Math.Max(other / times, times / other);
    }

    private static (double Times, string Meaning)[] Usual(Quantity quantity) =>
        quantity switch
        {
            Quantity.Acceleration =>
            [
                (Gravity, "g against m/s2"),
                (1000 / Gravity, "mg against m/s2"),
                (1000, "mg against g"),
                (2, "another range of the sensor"),
                (4, "another range of the sensor"),
            ],
            Quantity.Velocity =>
            [
                (10, "another range of the sensor, or a slipped decimal point"),
                (Radian, "degrees against radians"),
                (1000, "thousandths against whole units"),
            ],
            Quantity.Angle => [(Radian, "degrees against radians"), (10, "a slipped decimal point")],
            Quantity.Emg => [(1e3, "mV against V or µV"), (1e6, "V against µV")],
            Quantity.Load => [(Gravity, "kg against N"), (1000, "thousandths against whole units")],
            _ => [(10, "other units"), (Radian, "degrees against radians, or other units"), (1000, "other units")],
        };
}
