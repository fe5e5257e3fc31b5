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
            BinaryPrimitives.WriteInt16LittleEndian(packet.AsSpan(10 + (2 * index)), (short)Math.Round(counts));
        }

        packet[154] = 1 << 3;
        return packet;
    }
}
