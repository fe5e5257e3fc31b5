using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Fitting.Aligning;

namespace Locomode.Learning.Analysis.Gait;

/// <summary>Estimates how many strides were taken where the phase is not known.</summary>
internal static class LostStrides
{
    // Enough to see a stride repeat.
    private const double RateHz = 25;

    // Rising from a chair or setting off can resemble one stride, but not two.
    private const int LeastRepeats = 2;

    /// <summary>
    /// In the midst of a walk, all the time counts. Beside rest the wearer may be rising, turning or sitting down, so
    /// there only movement that repeats does.
    /// </summary>
    /// <param name="recording">Unlabelled where the phase is not known, and excluded where the wearer rests.</param>
    /// <param name="start">The row after a whole stride, or the first.</param>
    /// <param name="end">The first row of the next whole stride, or the number of rows.</param>
    /// <param name="usualS">The usual time of a stride.</param>
    public static int Between(Recording recording, int start, int end, double usualS)
    {
        int lost = 0;
        foreach (var movement in Movements(recording, start, end).Where(rows => IsInterrupted(recording, rows)))
        {
            var (first, last) = (movement[0], movement[^1]);
            bool followsStride = first == start && start > 0;
            bool precedesStride = last == end - 1 && end < recording.Rows;
            bool isMidWalk = movement.Length == end - start && (followsStride || precedesStride);
            lost += isMidWalk
                ? Math.Max(1, (int)Math.Round(DurationS(recording, movement) / usualS))
                : Repeats(recording, movement);
        }

        return lost;
    }

    // The rows of each stretch without rest.
    private static IEnumerable<int[]> Movements(Recording recording, int start, int end)
    {
        int first = start;
        for (int row = start; row <= end; row++)
        {
            if (row == end || !recording.IsIncluded(row))
            {
                if (row > first)
                {
                    yield return [.. Enumerable.Range(first, row - first)];
                }

                first = row + 1;
            }
        }
    }

    private static bool IsInterrupted(Recording recording, int[] rows) =>
        rows.Any(row => row > 0 && (recording.Labels[row] is null || recording.BreaksBefore(row)));

    private static double DurationS(Recording recording, int[] rows) =>
        rows.Where(row => row > 0).Sum(row => Math.Max(0, recording.TimesS[row] - recording.TimesS[row - 1]));

    private static int Repeats(Recording recording, int[] rows)
    {
        int hop = Math.Max(1, (int)Math.Round((recording.RateHz ?? 0) / RateHz));
        int[][] groups = [.. rows.Chunk(hop)];
        int channels = recording.Channels.Length;
        float[] ticks = new float[groups.Length * channels];
        float[] scales = new float[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            float[] column = recording.Column(channel);
            var whole = Moments.Of(column);
            scales[channel] = whole.Deviation > 0 ? (float)(1 / whole.Deviation) : 0;
            foreach (var (tick, group) in groups.Index())
            {
                var own = Moments.Of(group.Select(row => column[row]));
                ticks[(tick * channels) + channel] = (float)(own.Count > 0 ? own.Mean - whole.Mean : 0);
            }
        }

        int strides = new StrideCutter(scales, (recording.RateHz ?? 0) / hop).Cut(ticks).Count();
        return strides >= LeastRepeats ? strides : 0;
    }
}
