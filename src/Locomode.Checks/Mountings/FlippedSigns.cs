using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Checks.Mountings;

/// <summary>
/// Finds single recordings whose channels have the opposite sign to the rest, label by label. Gravity gives an
/// accelerometer's mean a sign, and the quick swing gives a gyroscope's skew one. It needs no strides.
/// </summary>
internal static class FlippedSigns
{
    // A label needs a stride or two to have a shape, and this many rows give it closely enough.
    private const double LeastSeconds = 2;
    private const int MostRows = 600;

    // An axis bears gravity if its mean is this much of its size, and is flipped if it is nearly as much the other way.
    private const double GravityOffset = 0.7;
    private const double FlippedOffset = 0.6;

    // A skew shows the sign only if it is this clear, and the channel has next to no mean, as a gyroscope.
    private const double TellingSkew = 0.5;
    private const double NoOffset = 0.2;

    // With this little of its usual size left, gravity has gone to another axis: a tilt of some 55 degrees.
    private const double TiltedShare = 0.55;

    /// <summary>
    /// For each recording, the channels that are flipped, and whether gravity has left an axis that usually bears it.
    /// </summary>
    public static (int[] Flipped, bool IsTilted)[] In(ExaminedSet set)
    {
        Shape[][] shapes = [.. set.All.AsParallel().AsOrdered().Select(one => Shapes(one, set).ToArray())];
        var usual = shapes
            .SelectMany(own => own)
            .GroupBy(shape => (shape.Channel, shape.Label))
            .Where(same => same.Count() > 1)
            .ToDictionary(same => same.Key, Usual);

        // Where a channel is nearly still, as a gyroscope is in sitting, its shape is chance.
        var largest = usual
            .Values.GroupBy(shape => shape.Channel)
            .ToDictionary(own => own.Key, own => own.Max(shape => shape.Size));
        return Array.ConvertAll(shapes, own =>
        {
            var channels = own.Select(shape =>
                    (Own: shape, Usual: usual.GetValueOrDefault((shape.Channel, shape.Label))!)
                )
                .Where(pair => pair.Usual?.Size > largest.GetValueOrDefault(pair.Own.Channel) / 2)
                .ToLookup(pair => pair.Own.Channel);
            int[] Mostly(Func<Shape, Shape, bool> holds) =>
                [
                    .. channels
                        .Where(pairs =>
                            pairs.Sum(pair => pair.Own.Seconds * (holds(pair.Own, pair.Usual) ? 1 : -1)) > 0
                        )
                        .Select(pairs => pairs.Key),
                ];
            return (Mostly(IsFlipped), Mostly(IsTilted).Length > 0);
        });
    }

    private static bool IsFlipped(Shape own, Shape usual) =>
        (Math.Abs(usual.Offset) > GravityOffset && own.Offset * Math.Sign(usual.Offset) < -FlippedOffset)
        || (
            Math.Abs(usual.Skew) > TellingSkew
            && own.Skew * Math.Sign(usual.Skew) < -TellingSkew
            && Math.Abs(usual.Offset) < NoOffset
        );

    private static bool IsTilted(Shape own, Shape usual) =>
        Math.Abs(usual.Offset) > GravityOffset && own.Size < TiltedShare * usual.Size;

    // A sign is usual only if most files share it, so each is the weakest that three files in four still reach.
    private static Shape Usual(IEnumerable<Shape> same)
    {
        Shape[] all = [.. same];
        return all.Length == 2
            ? all[0]
            : all[0] with
            {
                Size = Quantile.Of(all.Select(shape => shape.Size), 0.5),
                Offset = Shared([.. all.Select(shape => shape.Offset)]),
                Skew = Shared([.. all.Select(shape => shape.Skew)]),
            };

        static double Shared(double[] values)
        {
            Array.Sort(values);
            int odd = Math.Max(1, values.Length / 4);
            return values[odd] > 0 ? values[odd] : Math.Min(0, values[^(odd + 1)]);
        }
    }

    private static IEnumerable<Shape> Shapes(Examined one, ExaminedSet set)
    {
        var recording = one.Recording;
        int[] channels = Array.FindAll(set.Comparable, channel => set.Quantities[channel] != Quantity.Emg);
        foreach (var label in one.Episodes.GroupBy(episode => episode.Label ?? ""))
        {
            int rows = label.Sum(episode => episode.Rows);
            double seconds = rows * recording.PeriodS;
            if (seconds < LeastSeconds || (label.Key.Length == 0 && rows < recording.Rows))
            {
                continue;
            }

            var moments = Measure(recording, label, channels, 1 + (rows / MostRows));
            foreach (var (channel, own) in channels.Zip(moments).Where(pair => pair.Second.Deviation > 0))
            {
                yield return new Shape(channel, label.Key, seconds, own.Size, own.Mean / own.Size, own.Skew);
            }
        }
    }

    private static Moments[] Measure(Recording recording, IEnumerable<Episode> episodes, int[] channels, int hop)
    {
        var moments = new Moments[channels.Length];
        int passed = 0;
        foreach (var episode in episodes)
        {
            for (int row = episode.Start + (passed++ % hop); row < episode.End; row += hop)
            {
                var sample = recording.Sample(row);
                for (int at = 0; at < channels.Length; at++)
                {
                    moments[at].Add(sample[channels[at]]);
                }
            }
        }

        return moments;
    }

    // Size is the root mean square, and offset the mean as a share of it.
    private sealed record Shape(int Channel, string Label, double Seconds, double Size, double Offset, double Skew);
}
