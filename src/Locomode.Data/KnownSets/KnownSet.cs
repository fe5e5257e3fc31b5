using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.KnownSets;

/// <summary>
/// What the papers' public data sets leave out of their files: what their label codes mean, their rate, whose they are.
/// The tables themselves go through the ordinary reader, and nothing here reaches a method.
/// </summary>
internal static class KnownSet
{
    public static ReadOptions Apply(ReadOptions options, TableLayout layout, string path)
    {
        if (Has("Mode") && Has("Right_Shank_Ax"))
        {
            return Enabl3s.Apply(
                Enabl3s.IsTrial(path)
                    ? AssumeRate(options, 1000, "in the code of ENABL3S's author")
                    : options,
                layout
            );
        }

        if (Hugadb.Has(layout))
        {
            string? person = Hugadb.Person(path);
            return (person is null ? options : AssumeRate(options, 58.8, "is usual for HuGaDB")) with
            {
                SubjectInName = person,
                LabelCodes = Hugadb.Activities,
            };
        }

        // The CSV that the Bath data logger's own processor writes.
        return
            layout.Names is ["time", var first, ..]
            && layout.Names is [.., "activity"] or [.., "activity", "Activity_Hs"]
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
}
