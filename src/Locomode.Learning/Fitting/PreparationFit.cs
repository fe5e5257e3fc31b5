using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;

namespace Locomode.Learning.Fitting;

/// <summary>Finds the channels that a mean over a tick would ruin, and the stages that make them fit for it.</summary>
internal static partial class PreparationFit
{
    private const double HighPassHz = 20;
    private const double EnvelopeS = 0.05;
    private const double LeastEmgRateHz = 150;

    // A signal is raw EMG if a mean over the envelope's time keeps less than this share of its variance. Its name lets
    // it have more, which is movement of the electrodes.
    private const double SlowShare = 0.15;
    private const double NamedSlowShare = 0.7;

    // Of the signal's deviation: below this an envelope is noise, whose logarithm would swing wildly.
    private const double FloorShare = 0.01;

    private const int MostRows = 50_000;

    public static Stage[] From(
        IReadOnlyList<Recording> recordings,
        double rateHz,
        Settings settings,
        Action<string> tell
    )
    {
        string[] channels = recordings[0].Channels;
        int rows = Math.Max(2000, MostRows / recordings.Count);
        float[][][] columns =
        [
            .. channels.Select((_, channel) => recordings.Select(one => Start(one, channel, rows)).ToArray()),
        ];
        Stage?[] stages =
        [
            Quaternions(channels, columns),
            Angles(recordings, tell),
            Envelopes(channels, columns, rateHz, settings, tell),
        ];
        return [.. stages.OfType<Stage>()];
    }

    private static float[] Start(Recording recording, int channel, int rows) =>
        [.. Enumerable.Range(0, Math.Min(rows, recording.Rows)).Select(row => recording.Sample(row)[channel])];

    private static EnvelopeStage? Envelopes(
        string[] channels,
        float[][][] columns,
        double rateHz,
        Settings settings,
        Action<string> tell
    )
    {
        string[]? chosen = settings.Columns("envelope");
        if (chosen?.FirstOrDefault(pattern => !channels.Any(name => Names.Matches(name, pattern))) is string unknown)
        {
            throw new UsageException(
                $"envelope names '{unknown}', which is no channel. {Names.Suggest(unknown, channels)}"
            );
        }

        float[] floors = [.. channels.Select(Floor)];
        if (!floors.Any(floor => floor > 0))
        {
            return null;
        }

        string named = Names.List(channels.Where((_, channel) => floors[channel] > 0));
        tell($"taken as raw EMG, and given an envelope: {named}; --set envelope=none, or =A,B, chooses");
        double[] shares = [1 - Math.Exp(-Math.Tau * HighPassHz / rateHz), 1 - Math.Exp(-1 / (EnvelopeS * rateHz))];
        return new EnvelopeStage(floors, [.. shares.Select(share => (float)Math.Min(share, 0.7))]);

        float Floor(string name, int channel)
        {
            double most = ChannelName.Parse(name).Quantity == Quantity.Emg ? NamedSlowShare : SlowShare;
            bool isRaw = chosen?.Any(pattern => Names.Matches(name, pattern))
                ?? (
                    rateHz >= LeastEmgRateHz
                    && Quantile.Median(columns[channel].Select(one => SlowPart(one, rateHz)).Where(double.IsFinite))
                        < most
                );
            double deviation = Quantile.Median(
                columns[channel].Select(one => Moments.Of(one).Deviation).Where(one => one > 0)
            ) ?? 0;
            return isRaw ? (float)(FloorShare * deviation) : 0;
        }
    }

    private static double SlowPart(float[] values, double rateHz)
    {
        var means = values.Chunk(Math.Max(2, (int)(EnvelopeS * rateHz))).Select(chunk => (float)Moments.Of(chunk).Mean);
        return Math.Pow(Moments.Of(means).Deviation / Moments.Of(values).Deviation, 2);
    }

    private static QuaternionSignStage? Quaternions(string[] channels, float[][][] columns)
    {
        List<int> found = [];
        List<float> usual = [];
        foreach (int[] quaternion in Axes.Quaternions(channels))
        {
            float[][] parts = [.. quaternion.Select(channel => columns[channel].SelectMany(one => one).ToArray())];
            var rows = parts[0]
                .Select(
                    (_, row) => new System.Numerics.Vector4(parts[0][row], parts[1][row], parts[2][row], parts[3][row])
                )
                .Where(one => one.LengthSquared() > 0)
                .ToList();
            var lengths = Moments.Of(rows.Select(one => one.Length()));

            // Four joints called q0 to q3 are no quaternion.
            if (lengths.Deviation < 0.05 * lengths.Mean)
            {
                var sum = rows.Aggregate(
                    (total, one) => System.Numerics.Vector4.Dot(total, one) < 0 ? total - one : total + one
                );
                var scaled = sum / sum.Length() / (float)lengths.Mean;
                found.AddRange(quaternion);
                usual.AddRange([scaled.X, scaled.Y, scaled.Z, scaled.W]);
            }
        }

        return found.Count == 0 ? null : new QuaternionSignStage(channels.Length, [.. found], [.. usual]);
    }

    private static UnwrapStage? Angles(IReadOnlyList<Recording> recordings, Action<string> tell)
    {
        string[] channels = recordings[0].Channels;
        float[] periods =
        [
            .. channels.Select((name, channel) => Period(name, recordings.Select(one => one.Column(channel)))),
        ];
        if (!periods.Any(period => period > 0))
        {
            return null;
        }

        tell(
            $"taken as angles that wrap, and made continuous: {Names.List(channels.Where((_, at) => periods[at] > 0))}"
        );
        return new UnwrapStage(
            periods,
            [.. periods.Select((period, channel) => period > 0 ? Centre(channel, period) : 0)]
        );

        float Centre(int channel, float period)
        {
            var turns = recordings
                .SelectMany(one => one.Column(channel))
                .Where(float.IsFinite)
                .Select(value => Math.Tau * value / period)
                .ToList();
            return (float)(Math.Atan2(turns.Sum(Math.Sin), turns.Sum(Math.Cos)) * period / Math.Tau);
        }
    }

    // A whole turn if the channel jumps by one, or is an orientation that comes near to where it would. Otherwise 0.
    private static float Period(string name, IEnumerable<float[]> recordings)
    {
        if (ChannelName.Parse(name).Quantity is not (Quantity.Angle or Quantity.Unknown))
        {
            return 0;
        }

        float lowest = float.MaxValue;
        float highest = float.MinValue;
        List<float> steps = [];
        foreach (float[] values in recordings)
        {
            for (int row = 0; row < values.Length; row++)
            {
                lowest = float.MinNumber(lowest, values[row]);
                highest = float.MaxNumber(highest, values[row]);
                float step = row == 0 ? 0 : Math.Abs(values[row] - values[row - 1]);
                if (step > 0.25f * MathF.Tau)
                {
                    steps.Add(step);
                }
            }
        }

        foreach (float period in new[] { MathF.Tau, 360 })
        {
            float slack = 0.002f * period;
            bool fits = lowest >= (-period / 2) - slack && highest <= (lowest < -slack ? period / 2 : period) + slack;

            // A pressure cell may happen to span 360 too, but it also takes steps of other sizes.
            int wraps = steps.Count(step => step > 0.85 * period);
            bool jumps =
                wraps > 0
                && wraps >= 0.9 * steps.Count(step => step > 0.25 * period)
                && highest - lowest > 0.97 * period;
            bool nears = Orientation().IsMatch(name) && Math.Max(highest, -lowest) > 0.4 * period;
            if (fits && (jumps || nears))
            {
                return period;
            }
        }

        return 0;
    }

    [GeneratedRegex("roll|yaw|heading|euler", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Orientation();
}
