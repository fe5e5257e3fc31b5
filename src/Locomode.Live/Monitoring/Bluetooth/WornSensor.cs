using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Mending;
using Locomode.Storage;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>One sensor at one place on the body, with its latest samples on the shared clock.</summary>
internal sealed class WornSensor(string place, string kind, IPacketReader reader) : IDisposable
{
    // Rows wait this long for a sensor that is connected, since the radio repeats what it has lost.
    private const double PatienceS = 1;
    private const double SilentAfterS = 0.3;

    // Long enough for whoever walks with the sensor to look at the page.
    private const double CautionS = 60;

    // Nothing is drawn across a hole of more steps than this.
    private const double MostStepsBridged = 2.5;

    private readonly List<(double TimeS, float[] Values)> _samples = [];
    private SensorClock? _clock;
    private double _heardAtS = double.NegativeInfinity;
    private double _packetAtS;
    private double _stepS = double.NaN;
    private bool _isDropped;
    private string? _problem;
    private (string? Text, double AtS) _caution;

    public string Place => place;

    public string Kind => kind;

    /// <summary>What the sensor calls itself.</summary>
    public string Device { get; set; } = "";

    public string[] Channels =>
        [.. reader.Channels.Select(channel => place.Length > 0 ? $"{place}_{channel}" : channel)];

    public MendsMade Mended =>
        MendsMade.Joined([(reader.Mended, reader.Channels, place.Length > 0 ? $"{place}_" : "")]);

    public int Width => reader.Channels.Length;

    /// <summary>Returns whether its channels have changed.</summary>
    public bool Receive(byte[] packet, double arrivalS, bool keepsChannels)
    {
        _isDropped = false;
        _packetAtS = arrivalS;
        string[] before = reader.Channels;
        var samples = Read(packet, keepsChannels);
        bool changed = !reader.Channels.SequenceEqual(before);
        if (changed)
        {
            _samples.Clear();
            _clock = null;
            _stepS = double.NaN;
            _caution.Text = null;
        }

        if (samples is [.., var newest])
        {
            _clock ??= new SensorClock(reader.CountsSeconds);
            _clock.See(newest.Stamp, arrivalS);
            samples.ForEach(Keep);
            _heardAtS = arrivalS;
            _problem = null;
            _caution = reader.Caution is string caution ? (caution, arrivalS) : _caution;
        }

        return changed;
    }

    public void Drop()
    {
        _isDropped = true;
        reader.Interrupt();
    }

    /// <summary>For when arrivals are timed by another clock.</summary>
    public void ForgetClock() => _clock = null;

    /// <summary>Whether its value for a time may still come.</summary>
    public bool IsAwaited(double timeS, double nowS) =>
        !_isDropped && nowS - _heardAtS < PatienceS && _samples is [.., var newest] && newest.TimeS < timeS;

    /// <summary>Its values at a time, or NaN. Earlier times cannot be asked for afterwards.</summary>
    public void Take(double timeS, Span<float> values)
    {
        _samples.RemoveRange(0, Math.Max(0, _samples.FindLastIndex(sample => sample.TimeS < timeS)));
        values.Fill(float.NaN);
        if (_samples is not [var before, var after, ..] || timeS < before.TimeS)
        {
            return;
        }

        if (after.TimeS - before.TimeS < MostStepsBridged * _stepS)
        {
            float share = (float)((timeS - before.TimeS) / (after.TimeS - before.TimeS));
            for (int channel = 0; channel < values.Length; channel++)
            {
                values[channel] = before.Values[channel] + (share * (after.Values[channel] - before.Values[channel]));
            }
        }
    }

    /// <param name="nowS">Null if the page that holds the sensors cannot be heard.</param>
    public JsonObject Json(double? nowS) =>
        new()
        {
            ["place"] = place,
            ["device"] = Device,
            ["state"] =
                _isDropped || nowS is null ? "dropped"
                : nowS - _heardAtS < SilentAfterS ? "streaming"
                : _problem is not null && (Width == 0 || nowS - _packetAtS < PatienceS) ? "unreadable"
                : Width == 0 ? "waiting"
                : "silent",
            ["header"] = (reader as UartReader)?.Header,
            ["problem"] = _problem,
            ["caution"] = nowS - _caution.AtS < CautionS ? _caution.Text : null,
            ["channels"] = JsonText.Array(Channels),
            ["rate_hz"] = _stepS > 0 ? 1 / _stepS : null,
            ["drift"] = _clock?.Drift,
        };

    public void Dispose() => reader.Dispose();

    private List<(double Stamp, float[] Values)> Read(byte[] packet, bool keepsChannels)
    {
        try
        {
            return reader.Read(packet, keepsChannels);
        }
        catch (InputException failure)
        {
            _problem = failure.Message;
            return [];
        }
    }

    private void Keep((double Stamp, float[] Values) sample)
    {
        if (_clock!.Place(sample.Stamp) is not double timeS)
        {
            return;
        }

        if (_samples is [.., var last])
        {
            // A hole counts as no more than two steps, so that the usual step stays that of unbroken samples.
            double stepS = timeS - last.TimeS;
            _stepS = double.IsNaN(_stepS) ? stepS : double.Lerp(_stepS, Math.Min(stepS, 2 * _stepS), 0.05);
        }

        _samples.Add((timeS, sample.Values));
    }
}
