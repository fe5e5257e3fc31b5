using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Locomode.Learning.Numerics;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>One stride, from any point of it to the same point of the next.</summary>
/// <param name="Points">[point, channel], evenly spaced in time.</param>
/// <param name="Ticks">The same stretch as it was recorded.</param>
/// <param name="DurationS">How long it took.</param>
internal sealed record CutStride(float[] Points, float[] Ticks, double DurationS);

/// <summary>Cuts unlabelled signals into strides by where they repeat, which no turn, sign or unit changes.</summary>
/// <param name="scales">What to multiply each channel by, so that each sensor counts alike.</param>
/// <param name="rateHz">The rate of the ticks.</param>
internal sealed class StrideCutter(float[] scales, double rateHz)
{
    // Smoothing keeps the jolt of a step, which never repeats exactly, from hiding that the stride does.
    private const double SmoothingS = 0.1;

    // Two strides repeat about as well as one, so the shortest time that comes near the best is taken.
    private const double NearBest = 0.8;

    // In the deviations of the whole input: below this the wearer is at rest.
    private const double LeastMovement = 0.2;

    // From a run to a very slow walk.
    private const double ShortestS = 0.6;
    private const double LongestS = 3.6;

    // A stride is compared with at least half of the next.
    private const double LeastStrides = 1.5;

    // Of the correlation with what follows. Under this, more of the movement is chance than repeats.
    private const double LeastRepeat = 0.45;

    private readonly int _channels = scales.Length;

    /// <param name="ticks">[tick, channel], unbroken.</param>
    public IEnumerable<CutStride> Cut(float[] ticks)
    {
        float[] smooth = Smoothed(ticks);
        int count = ticks.Length / _channels;
        for (int start = 0; start + (LeastStrides * ShortestS * rateHz) < count;)
        {
            if (Period(smooth, start) is not double period)
            {
                start += 1 + (int)(ShortestS * rateHz);
                continue;
            }

            int end = start + (int)Math.Round(period);
            yield return new CutStride(
                Resampled(ticks, start, period),
                ticks[(start * _channels)..(end * _channels)],
                period / rateHz
            );
            start = end;
        }
    }

    private float[] Smoothed(float[] ticks)
    {
        float share = (float)Math.Min(1, 2 / (1 + (SmoothingS * rateHz)));
        float[] smooth = new float[ticks.Length];
        for (int at = 0; at < ticks.Length; at++)
        {
            float value = (ticks[at] - ticks[at % _channels]) * scales[at % _channels];
            smooth[at] = at < _channels ? value : float.Lerp(smooth[at - _channels], value, share);
        }

        return smooth;
    }

    // In ticks; null if the signal does not repeat from here.
    private double? Period(float[] smooth, int start)
    {
        int left = (smooth.Length / _channels) - start;
        int shortest = Math.Max(2, (int)(ShortestS * rateHz));
        int longest = Math.Min((int)(LongestS * rateHz), (int)(left / LeastStrides));
        if (longest < shortest + 2)
        {
            return null;
        }

        float[] centred = Centred(smooth.AsSpan(start * _channels, Math.Min(left, 2 * longest) * _channels));
        float[] moved = [.. centred.Select((value, at) => value - centred[at % _channels])];
        double[] repeats =
        [
            .. Enumerable.Range(0, longest + 1).Select(lag => lag < shortest ? 1 : Repeat(centred, moved, lag)),
        ];
        int[] peaks =
        [
            .. Enumerable
                .Range(shortest, longest - shortest)
                .Where(lag => repeats[lag] > repeats[lag - 1] && repeats[lag] >= repeats[lag + 1]),
        ];
        double best = peaks.Select(lag => repeats[lag]).DefaultIfEmpty().Max();
        if (best < LeastRepeat)
        {
            return null;
        }

        int peak = peaks.First(lag => repeats[lag] >= NearBest * best);
        return peak + Parabola.Top(repeats[peak - 1], repeats[peak], repeats[peak + 1]);
    }

    private float[] Centred(ReadOnlySpan<float> values)
    {
        float[] mean = new float[_channels];
        for (int at = 0; at < values.Length; at++)
        {
            mean[at % _channels] += values[at] * _channels / values.Length;
        }

        float[] centred = [.. values];
        for (int at = 0; at < centred.Length; at++)
        {
            centred[at] -= mean[at % _channels];
        }

        return centred;
    }

    // 1 if what follows the lag is the same as the start, and about 0 if it is unrelated.
    private double Repeat(float[] centred, float[] moved, int lag)
    {
        int ticks = Math.Min(Math.Max(lag, (int)rateHz), (centred.Length / _channels) - lag);
        var start = centred.AsSpan(0, ticks * _channels);
        var later = centred.AsSpan(lag * _channels, start.Length);
        var first = moved.AsSpan(0, start.Length);
        return Dot(first, first) > start.Length * LeastMovement * LeastMovement
            ? 2 * Dot(start, later) / (Dot(start, start) + Dot(later, later))
            : 0;
    }

    // Four lanes on every processor, and from the first value on: the library's order depends on the address.
    private static double Dot(ReadOnlySpan<float> one, ReadOnlySpan<float> other)
    {
        var left = MemoryMarshal.Cast<float, Vector4>(one);
        var right = MemoryMarshal.Cast<float, Vector4>(other)[..left.Length];
        var sums = Vector4.Zero;
        for (int at = 0; at < left.Length; at++)
        {
            sums += left[at] * right[at];
        }

        double sum = Vector4.Sum(sums);
        for (int at = 4 * left.Length; at < one.Length; at++)
        {
            sum += one[at] * other[at];
        }

        return sum;
    }

    private float[] Resampled(float[] ticks, int start, double period)
    {
        float[] points = new float[UsualWalk.Points * _channels];
        for (int point = 0; point < UsualWalk.Points; point++)
        {
            double position = start + (point * period / UsualWalk.Points);
            int before = (int)position;
            TensorPrimitives.Lerp(
                ticks.AsSpan(before * _channels, _channels),
                ticks.AsSpan((before + 1) * _channels, _channels),
                (float)(position - before),
                points.AsSpan(point * _channels, _channels)
            );
        }

        return points;
    }
}
