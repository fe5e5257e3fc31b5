using Locomode.Data.Recordings;

namespace Locomode.Learning.Training;

/// <summary>
/// The truth of each further lesson on each tick of a run: -1 or NaN where there is none to learn from.
/// </summary>
/// <param name="Labels">[column][tick].</param>
/// <param name="Cycle">[tick]; empty unless the cycle is learned.</param>
/// <param name="Targets">[target][tick].</param>
internal sealed record FurtherTicks(int[][] Labels, float[] Cycle, float[][] Targets)
{
    public static FurtherTicks None { get; } = new([], [], []);

    /// <param name="recording">With its cycle filled in, if that is learned.</param>
    /// <param name="lessons">Which of its columns are wanted.</param>
    /// <param name="rows">The row on which each tick was completed.</param>
    public static FurtherTicks Of(Recording recording, FurtherLessons lessons, List<int> rows)
    {
        var columns = recording.Further;
        return new FurtherTicks(
            [.. lessons.Labels.Select(Labels)],
            lessons.LearnsCycle ? Numbers(columns.Cycle) : [],
            [.. lessons.Targets.Select(target => Numbers(Array.Find(columns.Targets, one => one.Name == target.Name)))]
        );

        int[] Labels(LabelLesson lesson)
        {
            string?[]? labels = Array.Find(columns.Labels, one => one.Name == lesson.Name)?.Labels;
            return [.. rows.Select(row => recording.IsIncluded(row) ? Array.IndexOf(lesson.Labels, labels?[row]) : -1)];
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
