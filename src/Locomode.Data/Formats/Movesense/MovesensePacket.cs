using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;

namespace Locomode.Data.Formats.Movesense;

/// <summary>One line of a Bath data logger's log: eight samples of one Movesense sensor.</summary>
/// <param name="Sensor">The sensor's address, without colons.</param>
/// <param name="PhoneMs">When the phone received it, as Unix time.</param>
/// <param name="SensorMs">The sensor's own clock at the first of the samples.</param>
/// <param name="Values">[channel, sample]; empty if the packet brings no new motion.</param>
internal sealed record MovesensePacket(string Sensor, long PhoneMs, long SensorMs, float[] Values)
{
    public const int Samples = 8;

    public const string Wrapping =
        "leapt by over half the range, as when the thesis's firmware wraps beyond 13 g or 1024 degrees a second";

    private const int PacketBytes = 155;
    private const int FollowingMs = 100;
    private const int MotionStart = 10;
    private const int MotionUpdated = 1 << 3;

    private static readonly float[] CountsPerUnit = [256, 32, 1];

    /// <summary>In m/s2, degrees a second and microtesla.</summary>
    public static string[] Channels { get; } =
    [.. new[] { "accel", "gyro", "magn" }.SelectMany(quantity => "xyz".Select(axis => $"{quantity}_{axis}"))];

    /// <summary>
    /// The firmware casts to 16 bits what the sensor measures over a wider range, so a large value turns its sign.
    /// </summary>
    /// <param name="before">The same sensor's last packet, whose end is compared if this one follows it.</param>
    public IEnumerable<string> WrappedChannels(MovesensePacket? before)
    {
        bool follows = SensorMs - before?.SensorMs is > 0 and < FollowingMs;
        return Channels.Where(
            (_, channel) =>
            {
                float[] values = Values[(channel * Samples)..][..Samples];
                float first = follows ? before!.Values[((channel + 1) * Samples) - 1] : values[0];
                float halfRange = (1 << 15) / CountsPerUnit[channel / 3];
                return values.Prepend(first).Zip(values, (one, next) => Math.Abs(next - one)).Max() > halfRange;
            }
        );
    }

    /// <summary>Null for a line that is not a whole packet.</summary>
    public static MovesensePacket? Parse(string line)
    {
        string[] fields = line.Trim().Split('-');
        Span<byte> bytes = stackalloc byte[PacketBytes + 1];
        if (
            fields.Length != 8
            || fields[0].Length != 13
            || !long.TryParse(fields[0], NumberStyles.None, CultureInfo.InvariantCulture, out long phoneMs)
            || fields[1].Replace(":", "", StringComparison.Ordinal) is not { Length: 12 } sensor
            || !sensor.All(char.IsAsciiHexDigit)
            || Convert.FromHexString(fields[7].Replace(" ", "", StringComparison.Ordinal), bytes, out _, out int length)
                != OperationStatus.Done
            || length < PacketBytes
        )
        {
            return null;
        }

        float[] values = new float[(bytes[PacketBytes - 1] & MotionUpdated) == 0 ? 0 : Channels.Length * Samples];
        for (int index = 0; index < values.Length; index++)
        {
            // On the wire: each quantity in turn, a sample at a time, x then y then z.
            var (quantity, sample, axis) = (index / (3 * Samples), index / 3 % Samples, index % 3);
            short counts = BinaryPrimitives.ReadInt16LittleEndian(bytes[(MotionStart + (2 * index))..]);
            values[(((3 * quantity) + axis) * Samples) + sample] = counts / CountsPerUnit[quantity];
        }

        return new MovesensePacket(
            sensor.ToUpperInvariant(),
            phoneMs,
            BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            values
        );
    }
}
