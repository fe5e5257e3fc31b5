using System.Buffers.Binary;
using Locomode.Data;
using Locomode.Data.Formats.Movesense;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// A Movesense with its makers' firmware, over their GATT SensorData Protocol, once the page has subscribed to
/// /Meas/IMU9. A notification is a type, the subscription's reference, and a body. The data is a stamp in ms and then
/// ArrayAcc, ArrayGyro and ArrayMagn, each of float vectors; what does not fit one notification follows in a second.
/// </summary>
internal sealed class GspReader : IPacketReader
{
    private const byte CommandResponse = 1;
    private const byte Data = 2;
    private const byte DataPart2 = 3;
    private const int StampBytes = 4;
    private const int VectorBytes = 12;
    private const int SampleBytes = 3 * VectorBytes;

    private readonly PacketTimes _times = new();
    private byte[]? _firstPart;

    public string[] Channels { get; private set; } = [];

    public bool CountsSeconds => true;

    public List<(double Stamp, float[] Values)> Read(byte[] packet, bool keepsChannels)
    {
        byte[]? firstPart = _firstPart;
        _firstPart = null;
        switch (packet)
        {
            case [CommandResponse, _, var low, var high, ..] when (low | (high << 8)) is >= 300 and var status:
                throw new InputException($"it refused to send its motion, with status {status}. Restart it.");
            case [Data, _, .. var body] when IsWhole(body):
                return Samples(body);
            case [Data, _, .. var body]:
                _firstPart = body;
                return [];
            case [DataPart2, _, .. var rest] when firstPart is not null:
                byte[] joined = [.. firstPart, .. rest];
                return IsWhole(joined)
                    ? Samples(joined)
                    : throw new InputException(
                        $"its packets are cut to {packet.Length} bytes. Use a phone whose Bluetooth takes long packets."
                    );
            default:
                // Notifications can be lost, which leaves a second part with no first.
                return [];
        }
    }

    public void Interrupt()
    {
        _firstPart = null;
        _times.Interrupt();
    }

    public void Dispose() { }

    private static bool IsWhole(byte[] body) =>
        body.Length > StampBytes && (body.Length - StampBytes) % SampleBytes == 0;

    private List<(double Stamp, float[] Values)> Samples(byte[] body)
    {
        Channels = MovesensePacket.Channels;
        int count = (body.Length - StampBytes) / SampleBytes;
        return _times.Spread(
            BinaryPrimitives.ReadUInt32LittleEndian(body),
            [.. Enumerable.Range(0, count).Select(Sample)]
        );

        float[] Sample(int index) => [.. Channels.Select((_, channel) => Value(index, channel / 3, channel % 3))];

        float Value(int sample, int array, int axis)
        {
            int at = StampBytes + (((array * count) + sample) * VectorBytes) + (axis * sizeof(float));
            return BinaryPrimitives.ReadSingleLittleEndian(body.AsSpan(at));
        }
    }
}
