using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Examples.Sensors;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>One person's walk, averaged over its strides.</summary>
/// <param name="Points">[point, channel], starting anywhere in the stride.</param>
/// <param name="Deviations">Each channel's, with what does not repeat.</param>
/// <param name="StrideS">The median stride time.</param>
internal sealed record MeanStride(float[] Points, float[] Deviations, double StrideS)
{
    // Strides this far from the median time are pauses, or two taken for one.
    private const double LargestDeparture = 0.25;

    // Turns, stumbles and other modes are among the strides least like the rest.
    private const double KeptShare = 0.75;

    // About as fine as the points of a mean stride, so a higher rate only costs time.
    private const double UsualRateHz = 50;

    // A median needs three strides, and the mean no longer changes after a minute or two.
    private const int LeastStrides = 3;
    private const int MostStrides = 80;

    // Each is compared with each other, so only so many are tried as the typical one.
    private const int MostCandidates = 12;

    /// <summary>How much walking was found, up to what is needed.</summary>
    public double WalkedS { get; init; }

    private int Channels => Deviations.Length;

    /// <summary>Null if too few strides are found.</summary>
    /// <param name="stretches">Each unbroken and with every value.</param>
    /// <param name="tickRateHz">Their rate.</param>
    /// <param name="sensors">Which channels go together.</param>
    public static MeanStride? Of(IReadOnlyList<TickRun> stretches, double tickRateHz, Sensor[] sensors)
    {
        if (stretches.Count == 0)
        {
            return null;
        }

        int channels = stretches[0].Channels;
        int hop = Math.Max(1, (int)Math.Round(tickRateHz / UsualRateHz));
        float[] scales = Scales(DeviationsOf(stretches.Select(one => one.Values), channels), sensors);
        var cutter = new StrideCutter(scales, tickRateHz / hop);
        CutStride[] found = [.. stretches.SelectMany(one => cutter.Cut(one.Pooled(hop).Values)).Take(MostStrides)];
        double strideS = Quantile.Median(found.Select(stride => stride.DurationS)) ?? 0;
        CutStride[] steady = [.. found.Where(one => Math.Abs(one.DurationS - strideS) <= LargestDeparture * strideS)];
        if (steady.Length < LeastStrides)
        {
            return null;
        }

        float[] deviations = DeviationsOf(steady.Select(stride => stride.Ticks), channels);
        MeanStride[] strides = [.. steady.Select(stride => new MeanStride(stride.Points, deviations, strideS))];
        var typical = Typical(strides, sensors);
        var kept = strides
            .Select(stride => stride.InStepWith(typical, sensors))
            .OrderByDescending(match => match.Likeness)
            .Take((int)Math.Ceiling(KeptShare * strides.Length))
            .Select(match => match.Stride.Points)
            .ToList();
        float[] mean = [.. typical.Points.Select((_, at) => kept.Average(points => points[at]))];
        return new MeanStride(mean, deviations, strideS) { WalkedS = steady.Sum(stride => stride.DurationS) };
    }

    /// <summary>The one among the first few that the others are most like.</summary>
    public static MeanStride Typical(IReadOnlyList<MeanStride> strides, Sensor[] sensors)
    {
        MeanStride[] some = [.. strides.Where((_, at) => at % (1 + (strides.Count / MostCandidates)) == 0)];
        return some.MaxBy(one => some.Sum(other => other.InStepWith(one, sensors).Likeness))!;
    }

    /// <summary>This stride from the point at which it is most like another, and how alike they are then.</summary>
    public (MeanStride Stride, double Likeness) InStepWith(MeanStride other, Sensor[] sensors)
    {
        float[] own = Movement(sensors);
        float[] theirs = other.Movement(sensors);
        var (likeness, shift) = Enumerable.Range(0, UsualWalk.Points).Max(shift => (Likeness(shift), shift));
        return (Shifted(shift), likeness);

        double Likeness(int shift)
        {
            int offset = shift * Channels;
            double products = 0;
            for (int at = 0; at < own.Length; at++)
            {
                products += theirs[at] * own[at + offset < own.Length ? at + offset : at + offset - own.Length];
            }

            return products / own.Length;
        }
    }

    public MeanStride Shifted(int points) =>
        this with
        {
            Points = [.. Points[(points * Channels)..], .. Points[..(points * Channels)]],
        };

    public ReadOnlySpan<float> Point(int point) => Points.AsSpan(point * Channels, Channels);

    // Each channel less its mean, in its reading's deviations.
    private float[] Movement(Sensor[] sensors)
    {
        float[] scales = Scales(Deviations, sensors);
        float[] means = new float[Channels];
        for (int at = 0; at < Points.Length; at++)
        {
            means[at % Channels] += Points[at] / UsualWalk.Points;
        }

        return [.. Points.Select((value, at) => (value - means[at % Channels]) * scales[at % Channels])];
    }

    // The axes of a vector share a scale, so that a turn changes nothing.
    private static float[] Scales(float[] deviations, Sensor[] sensors)
    {
        float[] scales = new float[deviations.Length];
        foreach (var reading in sensors.SelectMany(sensor => sensor.Readings))
        {
            double size = Math.Sqrt(reading.Channels.Average(channel => Math.Pow(deviations[channel], 2)));
            Array.ForEach(reading.Channels, channel => scales[channel] = size > 1e-20 ? (float)(1 / size) : 0);
        }

        return scales;
    }

    private static float[] DeviationsOf(IEnumerable<float[]> blocks, int channels) =>
        [.. Conditioning.Standardize(blocks, channels).Scale.Select(scale => scale > 0 ? 1 / scale : 0)];
}
