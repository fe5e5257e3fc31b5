using System.Globalization;
using System.Text.RegularExpressions;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.KnownSets;

/// <summary>
/// What the papers' public data sets leave out of their files: what their label codes mean, their rate, whose they are.
/// The tables themselves go through the ordinary reader, and nothing here reaches a method.
/// </summary>
internal static partial class KnownSet
{
    public static ReadOptions Apply(ReadOptions options, TableLayout layout, string path)
    {
        if (Has("Mode") && Has("Right_Shank_Ax"))
        {
            return Enabl3s.Apply(
                Enabl3s.IsTrial(path)
                    ? AssumeRate(options, 500, "Shen et al. do; its author's code takes 1000")
                    : options,
                layout
            );
        }

        if (Has("acc_rf_x") && Has("gyro_lt_z") && HugadbName().Match(Path.GetFileName(path)) is var name)
        {
            return (name.Success ? AssumeRate(options, 58.8, "is usual for HuGaDB") : options) with
            {
                SubjectInName = name.Success ? name.Groups[1].Value : null,
                LabelCodes = Renaming.OfCodes(
                    1,
                    "walking",
                    "running",
                    "going_up",
                    "going_down",
                    "sitting",
                    "sitting_down",
                    "standing_up",
                    "standing",
                    "bicycling",
                    "up_by_elevator",
                    "down_by_elevator",
                    "sitting_in_car"
                ),
            };
        }

        // The CSV that the Bath data logger's own processor writes.
        return
            layout.Names is ["time", var first, .., "activity"]
            && first.EndsWith("_accel_x", StringComparison.Ordinal)
            && layout.Names.Any(column => column.EndsWith("_gyro_x", StringComparison.Ordinal))
            && layout.Names.Any(column => column.Contains("_magn", StringComparison.Ordinal))
            ? options with
            {
                LabelCodes = Renaming.OfCodes(
                    0,
                    "walking",
                    "ramp_up",
                    "ramp_down",
                    "stair_up",
                    "stair_down",
                    "stop",
                    "tran"
                ),
            }
            : options;

        bool Has(string column) => layout.Names.Contains(column);
    }

    private static ReadOptions AssumeRate(ReadOptions options, double rateHz, string asWho) =>
        options.RateHz is not null
            ? options
            : options with
            {
                AssumedRateHz = rateHz,
                Assumption = string.Create(
                    CultureInfo.InvariantCulture,
                    $"the rate is taken as {rateHz} Hz, as {asWho}; --rate changes it"
                ),
            };

    [GeneratedRegex(@"^HuGaDB_v\d_\w+_(\d\d)_\d\d\.")]
    private static partial Regex HugadbName();
}
