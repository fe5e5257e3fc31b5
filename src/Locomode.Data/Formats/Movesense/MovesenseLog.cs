using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace Locomode.Data.Formats.Movesense;

/// <summary>
/// Turns a Bath data logger's log into a table, as Sherratt (2022, section 3.5.1) does: each sensor's clock is put on
/// the phone's by a straight line, and all are resampled to 100 Hz by splines. The layout is from the authors' code.
/// </summary>
internal static partial class MovesenseLog
{
    private const int StepMs = 10;

    // A sensor's clock that jumps further than this from the phone's has been reset, or the packet is damaged.
    private const double SameSessionMs = 5000;

    // Crystals drift by parts in ten thousand. A steeper line is Bluetooth's jitter over too short a log.
    private const double LargestDrift = 0.05;

    public static bool Starts(ReadOnlySpan<byte> start) =>
        PacketLine().IsMatch(Encoding.Latin1.GetString(start[..Math.Min(start.Length, 1024)]));

    public static Table Read(Stream log, string path)
    {
        List<ReadWarning> warnings = [];
        var sensors = ReadPackets(log, path, warnings.Add)
            .GroupBy(packet => packet.Sensor)
            .OrderBy(sensor => sensor.Key, StringComparer.Ordinal)
            .ToList();
        int width = MovesensePacket.Channels.Length;
        if (sensors.Count * width is 0 or > Limits.Columns)
        {
            throw new InputException(
                $"{path}: it looks like a Movesense log, but has motion from {sensors.Count} sensors."
            );
        }

        SortedDictionary<long, float[]> rows = [];
        foreach (var (index, sensor) in sensors.Index())
        {
            var wrapped = sensor.Zip(sensor.Prepend(null)).SelectMany(pair => pair.First.WrappedChannels(pair.Second));
            if (wrapped.Distinct().ToArray() is [_, ..] names)
            {
                string listed = Names.List(names.Select(name => $"{sensor.Key}_{name}"));
                warnings.Add(new($"{listed} {MovesensePacket.Wrapping}"));
            }

            foreach (var (timeMs, values) in Sessions([.. sensor]).SelectMany(Resample))
            {
                rows.TryAdd(timeMs, [.. Enumerable.Repeat(float.NaN, sensors.Count * width)]);
                values.CopyTo(rows[timeMs], index * width);
            }
        }

        warnings.Add(
            new("a Movesense log: its clocks are corrected for drift and resampled to 100 Hz, using the whole file")
        );
        var samples = rows.ToArray();
        var channels = sensors
            .SelectMany(sensor => MovesensePacket.Channels.Select(channel => $"{sensor.Key}_{channel}"))
            .Select((name, column) => new Column(name, row => samples[row].Value[column]));
        var table = new ColumnTable(
            path,
            [new Column("time (ms)", row => samples[row].Key), .. channels],
            samples.Length
        );
        table.Layout = table.Layout with { Warnings = [.. warnings] };
        return table;
    }

    private static List<MovesensePacket> ReadPackets(Stream log, string path, Action<ReadWarning> warn)
    {
        using var lines = new LineReader(log, path, null);
        List<MovesensePacket> packets = [];
        var torn = new LineTally();
        while (lines.Read())
        {
            var packet = MovesensePacket.Parse(lines.Line.ToString());
            if (packet is { Values.Length: > 0 })
            {
                packets.Add(packet);
            }
            else if (packet is null && !lines.Line.IsWhiteSpace())
            {
                torn.Add(lines.LineNumber);
            }
        }

        if (torn.Count > 0)
        {
            warn(torn.Warning("not a whole packet; passed over")!);
        }

        return packets;
    }

    private static IEnumerable<MovesensePacket[]> Sessions(MovesensePacket[] packets) =>
        Runs(packets, (before, after) =>
                Math.Abs(after.PhoneMs - before.PhoneMs - (after.SensorMs - before.SensorMs)) < SameSessionMs
            )
            .Select(session =>
                session.DistinctBy(packet => packet.SensorMs).OrderBy(packet => packet.SensorMs).ToArray()
            )
            .Where(session => session.Length > 1);

    private static IEnumerable<(long TimeMs, float[] Values)> Resample(MovesensePacket[] session)
    {
        double[] sensorMs = [.. session.Select(packet => (double)(packet.SensorMs - session[0].SensorMs))];
        double[] phoneMs = [.. session.Select(packet => (double)(packet.PhoneMs - session[0].PhoneMs))];
        double gain = Fit.Line(sensorMs, phoneMs).B is var fitted && Math.Abs(fitted - 1) < LargestDrift ? fitted : 1;
        double offsetMs = session[0].PhoneMs + phoneMs.Average() - (gain * sensorMs.Average());
        double packetMs = Math.Min(1 / SampleRate.Of(sensorMs) ?? 0, 1000);

        // Nothing is drawn across a lost packet.
        foreach (var run in Runs(session, IsNext))
        {
            double[] timesMs = [.. run.SelectMany(SampleTimesMs)];
            var splines = MovesensePacket.Channels.Select((_, channel) => Spline(timesMs, run, channel)).ToList();
            long firstMs = (long)Math.Ceiling(timesMs[0] / StepMs) * StepMs;
            for (long timeMs = firstMs; timeMs <= timesMs[^1]; timeMs += StepMs)
            {
                yield return (timeMs, [.. splines.Select(spline => (float)spline.Interpolate(timeMs))]);
            }
        }

        bool IsNext(MovesensePacket before, MovesensePacket after)
        {
            double stepMs = after.SensorMs - before.SensorMs;
            return stepMs > 0.9 * packetMs && stepMs < 1.5 * packetMs;
        }

        IEnumerable<double> SampleTimesMs(MovesensePacket packet)
        {
            double startMs = packet.SensorMs - session[0].SensorMs;
            for (int sample = 0; sample < MovesensePacket.Samples; sample++)
            {
                yield return offsetMs + (gain * (startMs + (sample * packetMs / MovesensePacket.Samples)));
            }
        }
    }

    private static CubicSpline Spline(double[] timesMs, MovesensePacket[] run, int channel)
    {
        const int samples = MovesensePacket.Samples;
        var values = run.SelectMany(packet => packet.Values.Skip(channel * samples).Take(samples));
        return CubicSpline.InterpolateNaturalSorted(timesMs, [.. values.Select(value => (double)value)]);
    }

    private static IEnumerable<MovesensePacket[]> Runs(
        MovesensePacket[] packets,
        Func<MovesensePacket, MovesensePacket, bool> follows
    )
    {
        int start = 0;
        for (int end = 1; end <= packets.Length; end++)
        {
            if (end == packets.Length || !follows(packets[end - 1], packets[end]))
            {
                yield return packets[start..end];
                start = end;
            }
        }
    }

    [GeneratedRegex(@"\d{13}-[0-9A-Fa-f:]{12,17}-[0-9A-Fa-f]{8}-")]
    private static partial Regex PacketLine();
}
