using Locomode.Data.Recordings;

namespace Locomode.Learning.Examples;

/// <summary>
/// The truth of each further output on each tick of a run: -1 or NaN where there is none to learn from.
/// </summary>
/// <param name="Labels">[column][tick].</param>
/// <param name="Cycle">[tick]; empty unless the cycle is learned.</param>
/// <param name="Targets">[target][tick].</param>
internal sealed record FurtherTicks(int[][] Labels, float[] Cycle, float[][] Targets)
{
    public static FurtherTicks None { get; } = new([], [], []);

    /// <param name="recording">With its cycle filled in, if that is learned.</param>
    /// <param name="plans">Which of its columns are wanted.</param>
    /// <param name="rows">The row on which each tick was completed.</param>
    public static FurtherTicks Of(Recording recording, FurtherPlans plans, List<int> rows)
    {
        return new FurtherTicks(
            [.. plans.Labels.Select(Labels)],
            plans.LearnsCycle ? Numbers(recording.Cycle) : [],
            [.. plans.Targets.Select(target => Numbers(Array.Find(recording.Targets, one => one.Name == target.Name)))]
        );

        int[] Labels(LabelPlan plan)
        {
            string?[]? labels = recording.LabelsNamed(plan.Name)?.Labels;
            return [.. rows.Select(row => recording.IsIncluded(row) ? Array.IndexOf(plan.Labels, labels?[row]) : -1)];
        }

        float[] Numbers(NumberColumn? column) =>
            [.. rows.Select(row => column is not null && recording.IsIncluded(row) ? column.Values[row] : float.NaN)];
    }

    public bool HasAny(int tick)
    {
        bool any = Cycle.Length > 0 && !float.IsNaN(Cycle[tick]);
        foreach (int[] column in Labels)
        {
            any |= column[tick] >= 0;
        }

        foreach (float[] column in Targets)
        {
            any |= !float.IsNaN(column[tick]);
        }

        return any;
    }
}
