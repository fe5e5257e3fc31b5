using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Labelling;

/// <summary>The labels that ENABL3S's lists of gait events give.</summary>
internal static class Enabl3sLabels
{
    /// <summary>Labels a recording of modes with phases, or with modes and the transitions between them.</summary>
    /// <param name="modes">The recording, with its modes by name.</param>
    /// <param name="lists">The event columns, as channels.</param>
    /// <param name="wanted">One of the derived labels.</param>
    public static Recording Derive(Recording modes, Recording lists, string wanted)
    {
        (int Row, string Name)[] events =
        [
            .. lists.Channels.SelectMany(
                (name, list) =>
                    lists
                        .Column(list)
                        .Where(number => number >= 1 && number <= modes.Rows)
                        .Select(number => ((int)number - 1, name))
            ),
        ];
        return modes with
        {
            Labels =
                wanted == "transition"
                    ? WithTransitions(modes.Labels, [.. events.Select(one => one.Row).Distinct().Order()])
                    : GaitEvents.Phases(
                        events.Select(one => (modes.TimesS[one.Row], (string?)one.Name)),
                        modes.TimesS,
                        wanted == "left_phase"
                    ),
            Notes = modes.Notes with { LabelColumn = wanted, LabelReason = "derived from the event columns" },
        };
    }

    // Shen et al.: the span between two gait events is a transition if it ends in another mode than it began in.
    // A span with a sit or a stand in it can hold several changes; each then takes up to half a stride either side.
    private static string?[] WithTransitions(string?[] modes, int[] eventRows)
    {
        string?[] labels = [.. modes];
        int reach = (int)(
            Quantile.Median(eventRows.Zip(eventRows.Skip(4), (first, next) => (next - first) / 2.0)) ?? 0
        );
        foreach (
            int change in Enumerable.Range(1, Math.Max(0, modes.Length - 1)).Where(row => modes[row] != modes[row - 1])
        )
        {
            int start = Math.Max(eventRows.LastOrDefault(row => row < change, 0), change - reach);
            int end = Math.Min(eventRows.FirstOrDefault(row => row >= change, modes.Length), change + reach);
            labels
                .AsSpan(start..end)
                .Fill(
                    modes[change - 1] is null || modes[change] is null ? null : $"{modes[change - 1]}>{modes[change]}"
                );
        }

        return labels;
    }
}
