using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Labelling;

/// <summary>The labels that ENABL3S's lists of gait events give.</summary>
internal static class Enabl3sLabels
{
    /// <summary>Phases, or modes with the transitions between them.</summary>
    /// <param name="modes">The modes by name.</param>
    /// <param name="timesS">The time of each row.</param>
    /// <param name="lists">The event columns.</param>
    /// <param name="wanted">One of the derived labels.</param>
    public static string?[] Derive(string?[] modes, double[] timesS, NumberColumn[] lists, string wanted)
    {
        (int Row, string Name)[] events =
        [
            .. lists.SelectMany(list =>
                list.Values.Where(number => number >= 1 && number <= modes.Length)
                    .Select(number => ((int)number - 1, list.Name))
            ),
        ];
        return wanted == "transition"
            ? WithTransitions(modes, [.. events.Select(one => one.Row).Distinct().Order()])
            : GaitEvents.Phases(
                events.Select(one => (timesS[one.Row], (string?)one.Name)),
                timesS,
                wanted == "left_phase"
            );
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
