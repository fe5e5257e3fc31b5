using Locomode.Data;
using Locomode.Data.Formats.Movesense;
using Locomode.Data.Statistics;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// The packets of the Movesense firmware of Sherratt (2022, section 3.1.1): eight samples under one stamp.
/// </summary>
internal sealed class MovesenseReader : IPacketReader
{
    private const double UsualPacketMs = 1000.0 * MovesensePacket.Samples / 104;
    private const int StepsKept = 9;

    // What stands before a packet in the thesis's log. Its time and its ids play no part here.
    private const string LogPrefix = "0000000000000-000000000000-0-0-0-0-0-";

    private readonly Queue<double> _stepsMs = new();
    private long? _lastMs;

    public string[] Channels { get; private set; } = [];

    public bool CountsSeconds => true;

    public List<(double Stamp, float[] Values)> Read(byte[] packet)
    {
        var motion = MovesensePacket.Parse(LogPrefix + Convert.ToHexString(packet))
            ?? throw new InputException(
                $"it sends packets of {packet.Length} bytes, where the logger's firmware sends 155 or 156. Check the "
                    + "firmware, and that this phone's Bluetooth takes long packets."
            );
        if (motion.Values.Length == 0)
        {
            return [];
        }

        Channels = MovesensePacket.Channels;
        double sampleMs = PacketMs(motion.SensorMs) / MovesensePacket.Samples;
        return [.. Enumerable.Range(0, MovesensePacket.Samples).Select(Sample)];

        (double, float[]) Sample(int index) =>
            (
                (motion.SensorMs + (index * sampleMs)) / 1000,
                [.. Channels.Select((_, channel) => motion.Values[(channel * MovesensePacket.Samples) + index])]
            );
    }

    public void Interrupt() => _lastMs = null;

    public void Dispose() { }

    // The median, so that a lost packet does not spread the next one's samples.
    private double PacketMs(long stampMs)
    {
        if (stampMs - _lastMs is > 0 and < 1000 and long stepMs)
        {
            _stepsMs.Enqueue(stepMs);
        }

        if (_stepsMs.Count > StepsKept)
        {
            _stepsMs.Dequeue();
        }

        _lastMs = stampMs;
        return Quantile.Median(_stepsMs) ?? UsualPacketMs;
    }
}
