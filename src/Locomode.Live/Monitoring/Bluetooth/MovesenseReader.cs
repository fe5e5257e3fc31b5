using Locomode.Data;
using Locomode.Data.Formats.Movesense;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// The packets of the Movesense firmware of Sherratt (2022, section 3.1.1): eight samples under one stamp.
/// </summary>
internal sealed class MovesenseReader : IPacketReader
{
    // What stands before a packet in the thesis's log. Its time and its ids play no part here.
    private const string LogPrefix = "0000000000000-000000000000-0-0-0-0-0-";

    private readonly PacketTimes _times = new();
    private MovesensePacket? _last;

    public string[] Channels { get; private set; } = [];

    public bool CountsSeconds => true;

    public string? Caution { get; private set; }

    public List<(double Stamp, float[] Values)> Read(byte[] packet, bool keepsChannels)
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
        string[] wrapped = [.. motion.WrappedChannels(_last)];
        Caution = wrapped is [] ? null : $"{Names.List(wrapped)} {MovesensePacket.Wrapping}";
        _last = motion;
        return _times.Spread(motion.SensorMs, [.. Enumerable.Range(0, MovesensePacket.Samples).Select(Sample)]);

        float[] Sample(int index) =>
            [.. Channels.Select((_, channel) => motion.Values[(channel * MovesensePacket.Samples) + index])];
    }

    public void Interrupt() => _times.Interrupt();

    public void Dispose() { }
}
