using Locomode.Checks.Examining;
using Locomode.Data.Recordings;

namespace Locomode.Checks.Signals;

/// <summary>
/// A few channels of a recording, smoothed onto an even clock, so that they are much the same at whatever rate it was
/// written. Time counts rows, and so passes over gaps.
/// </summary>
internal sealed class Trace
{
    // Three means in a row, each of this long, are nearly a Gaussian.
    private const int SmoothingPoints = 3;

    // Fine enough for the shape of a stride, and no finer than most recordings.
    public const double RateHz = 40;

    public Trace(Recording recording, int[] channels, bool[] isRectified)
    {
        double rowsPerPoint = 1 / (RateHz * recording.PeriodS);
        Points = (int)((recording.Rows - 1) / rowsPerPoint);
        Columns =
        [
            .. channels.Select(
                (channel, at) => Smoothed(Smoothed(Means(recording.Column(channel), isRectified[at], rowsPerPoint)))
            ),
        ];
    }

    public int Points { get; }

    public float[][] Columns { get; }

    public double At(int column, double point)
    {
        int before = Math.Clamp((int)point, 0, Points - 2);
        return double.Lerp(Columns[column][before], Columns[column][before + 1], point - before);
    }

    /// <summary>
    /// Where a column is at its highest for a third of a second either way, and well above its lowest there.
    /// </summary>
    public List<double> Peaks(int column, double leastHeight)
    {
        const int reach = (int)(RateHz / 3);
        float[] values = Columns[column];
        List<double> peaks = [];
        for (int at = 2 * SmoothingPoints; at < Points - (2 * SmoothingPoints); at++)
        {
            if (values[at] <= values[at - 1] || values[at] < values[at + 1])
            {
                continue;
            }

            var around = values.AsSpan(Math.Max(0, at - reach)..Math.Min(Points, at + reach));
            var (lowest, highest) = (values[at], values[at]);
            foreach (float value in around)
            {
                (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }

            if (highest == values[at] && highest - lowest > leastHeight)
            {
                double bend = (double)values[at - 1] - (2.0 * values[at]) + values[at + 1];
                peaks.Add(at + (0.5 * (values[at - 1] - values[at + 1]) / bend));
            }
        }

        return peaks;
    }

    // Of the line through the rows, over a window about each point. A missing value holds the one before.
    private float[] Means(float[] values, bool isRectified, double rowsPerPoint)
    {
        double[] areas = new double[values.Length];
        float last = Array.Find(values, float.IsFinite);
        for (int row = 0; row < values.Length; row++)
        {
            last = Math.Abs(values[row]) < ChannelSummary.LargestSound ? values[row] : last;
            values[row] = isRectified ? Math.Abs(last) : last;
            areas[row] = row == 0 ? 0 : areas[row - 1] + (((double)values[row - 1] + values[row]) / 2);
        }

        float[] means = new float[Points];
        for (int point = 0; point < Points; point++)
        {
            double from = Math.Max(0, (point - (SmoothingPoints / 2.0)) * rowsPerPoint);
            double to = Math.Min(values.Length - 1, (point + (SmoothingPoints / 2.0)) * rowsPerPoint);
            means[point] = (float)((Area(to) - Area(from)) / (to - from));
        }

        return means;

        double Area(double position)
        {
            int row = Math.Min((int)position, values.Length - 2);
            double share = position - row;
            return areas[row] + (share * (values[row] + (share * (values[row + 1] - values[row]) / 2)));
        }
    }

    private static float[] Smoothed(float[] values)
    {
        float[] smooth = new float[values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            smooth[at] =
                (values[Math.Max(0, at - 1)] + values[at] + values[Math.Min(values.Length - 1, at + 1)])
                / SmoothingPoints;
        }

        return smooth;
    }
}
