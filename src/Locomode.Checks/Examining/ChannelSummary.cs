using Locomode.Data.Statistics;

namespace Locomode.Checks.Examining;

/// <summary>
/// One channel of one recording in a few figures, from which most checks see that they need look no closer.
/// </summary>
internal sealed class ChannelSummary
{
    // A normal distribution's deviation over its median absolute deviation.
    public const double DeviationsPerMad = 1.48;

    // Beyond this a value is garbage, and its square would overflow a sum.
    public const float LargestSound = 1e15f;

    // Enough for the 2nd and 98th percentiles, whatever the recording's length.
    private const int MostSampled = 300;

    // A switch has no values between its extremes, and a state has few changes.
    private const int LeastInnerValues = 10;
    private const int LeastChanges = 20;

    // Sorted, and without the extremes, which may be codes that fill much of the recording.
    private readonly double[] _inner;

    public ChannelSummary(float[] values)
    {
        float last = float.NaN;
        foreach (float value in values)
        {
            if (!float.IsFinite(value))
            {
                continue;
            }

            Count++;
            Rises += value > last ? 1 : 0;
            Falls += value < last ? 1 : 0;
            LargestStep = Math.Abs(value - last) > LargestStep ? Math.Abs(value - last) : LargestStep;
            last = value;
            if (value < NextLowest && value != Lowest)
            {
                (Lowest, NextLowest) = value < Lowest ? (value, Lowest) : (Lowest, value);
            }

            if (value > NextHighest && value != Highest)
            {
                (Highest, NextHighest) = value > Highest ? (value, Highest) : (Highest, value);
            }
        }

        _inner = Sorted(values, Sampled(values.Length), Lowest, Highest);
    }

    /// <summary>Of the values that are not missing.</summary>
    public int Count { get; }

    public int Rises { get; }

    public int Falls { get; }

    public float LargestStep { get; }

    public float Lowest { get; } = float.PositiveInfinity;

    public float NextLowest { get; } = float.PositiveInfinity;

    public float Highest { get; } = float.NegativeInfinity;

    public float NextHighest { get; } = float.NegativeInfinity;

    public bool IsConstant => Lowest == Highest;

    /// <summary>Whether it takes enough values to be a signal, and not a switch or a state.</summary>
    public bool IsSignal => _inner.Length > LeastInnerValues && Rises + Falls > LeastChanges && Share(0.9) > Share(0.1);

    /// <summary>Some places among so many, by the golden ratio, which cannot fall in step with strides.</summary>
    public static int[] Sampled(int count, int most = MostSampled)
    {
        int[] places = new int[Math.Min(count, most)];
        for (int at = 0; at < places.Length; at++)
        {
            places[at] = count <= most ? at : (int)(at * 0.6180339887498949 % 1 * count);
        }

        return places;
    }

    /// <summary>The values at some places that lie between two others, in order.</summary>
    public static double[] Sorted(float[] values, int[] places, float above, float below)
    {
        double[] sorted = new double[places.Length];
        int count = 0;
        foreach (int place in places)
        {
            if (values[place] > above && values[place] < below)
            {
                sorted[count++] = values[place];
            }
        }

        Array.Resize(ref sorted, count);
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>A quantile of the values between the extremes.</summary>
    public double Share(double share) => Quantile.OfSorted(_inner, share);
}
