using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Mending;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// The worn sensors, joined into evenly spaced rows. A sensor that has nothing for a row leaves it NaN.
/// </summary>
internal sealed partial class SensorRows(double rateHz, ReadPlan plan) : IDisposable
{
    private const int MostSensors = 16;

    // No row waits longer than this. After a longer pause, the rows that no sensor can fill are passed over.
    private const double LongestWaitS = 3;

    private readonly List<WornSensor> _sensors = [];
    private long _nextRow;

    /// <summary>In the order of their places, so that the columns do not depend on which was connected first.</summary>
    public IReadOnlyList<WornSensor> Sensors => _sensors;

    public string[] Channels => [.. _sensors.SelectMany(sensor => sensor.Channels)];

    public MendsMade Mended => MendsMade.Joined(_sensors.Select(sensor => (sensor.Mended, sensor.Channels, "")));

    /// <summary>A place as the user wrote it, made fit to start a column's name.</summary>
    public static string PlaceOf(string text)
    {
        string place = string.Join('_', text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return PlaceName().IsMatch(place)
            ? place
            : throw new InputException("A place starts with a letter, and has up to 40 letters, digits, spaces or _.");
    }

    public WornSensor? Find(string place) => _sensors.Find(sensor => Names.Comparer.Equals(sensor.Place, place));

    /// <summary>Puts a new sensor at a place, instead of any that is there.</summary>
    /// <param name="place">Where it is worn.</param>
    /// <param name="kind">Its protocol.</param>
    /// <param name="header">What a board sent to an earlier monitor, and may not send again.</param>
    public WornSensor Add(string place, string kind, string header)
    {
        if (_sensors.Count >= MostSensors && Find(place) is null)
        {
            throw new InputException($"There can be {MostSensors} sensors.");
        }

        IPacketReader reader = kind switch
        {
            "movesense" => new MovesenseReader(),
            "gsp" => new GspReader(),
            "uart" => new UartReader(plan),
            _ => throw new InputException("A sensor's kind is movesense, gsp or uart."),
        };
        if (reader is UartReader && header.Length > 0)
        {
            reader.Read(Encoding.Latin1.GetBytes($"{header}\n"), keepsChannels: false);
            reader.Interrupt();
        }

        Remove(place);
        var sensor = new WornSensor(place, kind, reader);
        _sensors.Insert(_sensors.Count(other => string.CompareOrdinal(other.Place, place) < 0), sensor);
        return sensor;
    }

    public void CheckRecordable()
    {
        if (_sensors.FirstOrDefault(sensor => sensor.Width == 0) is { } mute)
        {
            throw new InputException($"{mute.Device} has sent no samples yet. Wait for it, or remove it.");
        }

        if (Channels.CountBy(name => name, Names.Comparer).FirstOrDefault(name => name.Value > 1).Key is string twice)
        {
            throw new InputException($"Two sensors have a channel '{twice}'. Give one of them another place.");
        }
    }

    public void Remove(string place)
    {
        if (Find(place) is { } sensor)
        {
            _sensors.Remove(sensor);
            sensor.Dispose();
        }
    }

    /// <summary>The rows that are complete by now, or that can wait no longer.</summary>
    /// <param name="nowS">The shared clock.</param>
    /// <param name="waits">False if nothing more will come.</param>
    public IEnumerable<(double TimeS, float[] Values)> Take(double nowS, bool waits = true)
    {
        while (_nextRow / rateHz is var timeS && timeS <= nowS)
        {
            bool overdue = nowS - timeS > LongestWaitS;
            if (waits && !overdue && _sensors.Any(sensor => sensor.IsAwaited(timeS, nowS)))
            {
                yield break;
            }

            float[] values = Row(timeS);
            bool isPause = overdue && values.All(float.IsNaN);
            _nextRow = isPause ? Math.Max(_nextRow + 1, (long)((nowS - LongestWaitS) * rateHz)) : _nextRow + 1;
            yield return (timeS, values);
        }
    }

    public void Dispose() => _sensors.ForEach(sensor => sensor.Dispose());

    private float[] Row(double timeS)
    {
        float[] values = new float[_sensors.Sum(sensor => sensor.Width)];
        int first = 0;
        foreach (var sensor in _sensors)
        {
            sensor.Take(timeS, values.AsSpan(first, sensor.Width));
            first += sensor.Width;
        }

        return values;
    }

    [GeneratedRegex(@"^(\p{L}[\p{L}\p{M}\p{N}_]{0,39})?\z")]
    private static partial Regex PlaceName();
}
