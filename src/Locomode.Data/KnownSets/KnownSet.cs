using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.KnownSets;

/// <summary>
/// Recognises the papers' public data sets, whose files leave out what their label codes mean, their rate and whose
/// they are. The tables themselves go through the ordinary reader, and nothing here reaches a method.
/// </summary>
internal static class KnownSet
{
    public static KnownSetFacts? Of(TableLayout layout, string path, ReadChoices choices) =>
        choices.KnownSets == false ? null : Enabl3s.Facts(layout, path) ?? Hugadb.Facts(layout, path) ?? Bath(layout);

    // The CSV that the Bath data logger's own processor writes.
    private static KnownSetFacts? Bath(TableLayout layout) =>
        layout.Names is ["time", var first, ..]
        && layout.Names is [.., "activity"] or [.., "activity", "Activity_Hs"]
        && first.EndsWith("_accel_x", StringComparison.Ordinal)
        && layout.Names.Any(column => column.EndsWith("_gyro_x", StringComparison.Ordinal))
        && layout.Names.Any(column => column.Contains("_magn", StringComparison.Ordinal))
            ? new(
                "the Bath data set",
                Renaming.OfCodes(0, "walking", "ramp_up", "ramp_down", "stair_up", "stair_down", "stop", "tran")
            )
            {
                CodedColumns = ["activity", "Activity_Hs"],
            }
            : null;
}
