using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Converting;

/// <summary>
/// Counts one leg's steps as the peaks of swing in the gyroscope channel that moves most, as Sherratt (2022) does. It
/// is a summary of a recording, not a gait measure: it needs a sensor on the shank, thigh or foot.
/// </summary>
internal static class StepCount
{
    private const double SmoothingS = 0.1;
    private const double ShortestStrideS = 0.6;

    /// <summary>The row of each step; null if no channel is named like a gyroscope's.</summary>
    public static int[]? Rows(Recording recording)
    {
        float[]? gyro = recording
            .Channels.Index()
            .Where(channel =>
                Names
                    .Words(channel.Item)
                    .Any(word => word.StartsWith("gyr", StringComparison.Ordinal) || word is "gx" or "gy" or "gz")
            )
            .Select(channel => recording.Column(channel.Index))
            .MaxBy(column => Moments.Of(column).Deviation);
        if (gyro is null || recording.PeriodS == 0)
        {
            return null;
        }

        // Swing is the faster and shorter half of the stride, so it lies on the side that the values skew to.
        return Rises(recording, gyro, Moments.Of(gyro).Skew < 0 ? -1 : 1);
    }

    /// <summary>The rows at which a channel, times the sign, starts on a peak; at most one a stride.</summary>
    public static int[] Rises(Recording recording, float[] channel, double sign)
    {
        double mean = Moments.Of(channel).Mean;
        double level = 0;
        double share = Math.Min(1, recording.PeriodS / SmoothingS);
        double[] swing = Array.ConvertAll(channel, value =>
            level += float.IsFinite(value) ? share * ((sign * (value - mean)) - level) : 0
        );
        double threshold = Quantile.Of(swing, 0.99) / 3;
        List<int> steps = [];
        for (int row = 1; row < swing.Length; row++)
        {
            bool rested = steps.Count == 0 || recording.TimesS[row] - recording.TimesS[steps[^1]] > ShortestStrideS;
            if (swing[row] > threshold && swing[row - 1] <= threshold && rested)
            {
                steps.Add(row);
            }
        }

        return [.. steps];
    }
}
