using System.Buffers.Binary;

namespace Locomode.Tests.Pages;

internal static class SimulatedMovesense
{
    public const double PacketS = 8 / 104.0;

    /// <summary>
    /// A packet whose accelerometer and gyroscope give, on every axis, a value for each of its samples.
    /// </summary>
    public static byte[] Packet(double stampS, Func<int, double> value)
    {
        byte[] packet = new byte[156];
        BinaryPrimitives.WriteUInt32LittleEndian(packet, (uint)Math.Round(1000 * stampS));
        for (int index = 0; index < 48; index++)
        {
            double counts = value(index / 3 % 8) * (index < 24 ? 256 : 32);
            BinaryPrimitives.WriteInt16LittleEndian(packet.AsSpan(10 + (2 * index)), (short)(int)Math.Round(counts));
        }

        packet[154] = 1 << 3;
        return packet;
    }

    /// <summary>The same from the makers' firmware, which sends 150 bytes of data at a time.</summary>
    /// <param name="stampS">The time of the first sample.</param>
    /// <param name="samples">How many there are.</param>
    /// <param name="value">Given the sample and the channel.</param>
    public static byte[][] Notifications(double stampS, int samples, Func<int, int, double> value)
    {
        var values =
            from array in Enumerable.Range(0, 3)
            from sample in Enumerable.Range(0, samples)
            from axis in Enumerable.Range(0, 3)
            select (float)value(sample, (3 * array) + axis);
        byte[] data =
        [
            .. BitConverter.GetBytes((uint)Math.Round(1000 * stampS)),
            .. values.SelectMany(BitConverter.GetBytes),
        ];
        return [.. data.Chunk(150).Select(byte[] (part, index) => [(byte)(2 + index), 1, .. part])];
    }
}
