using System.Buffers.Binary;

namespace Locomode.Data.Columns;

/// <summary>How a binary file stores a number.</summary>
/// <param name="Kind">As NumPy has it: 'f' for floating point, 'i' for signed and 'u' for unsigned integers.</param>
/// <param name="Bytes">The size of one.</param>
/// <param name="IsBigEndian">Whether the most significant byte is first.</param>
internal readonly record struct NumberType(char Kind, int Bytes, bool IsBigEndian = false)
{
    public bool IsKnown => (Kind, Bytes) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    /// <summary>
    /// The numbers that lie in some bytes. They stay as they are stored, which takes the least memory.
    /// </summary>
    /// <param name="bytes">The data.</param>
    /// <param name="start">Where the first is.</param>
    /// <param name="step">The bytes from one to the next, if there is something between them.</param>
    public Func<int, double> In(byte[] bytes, int start = 0, int? step = null)
    {
        var type = this;
        int stride = step ?? Bytes;
        return (Kind, Bytes, IsBigEndian == BitConverter.IsLittleEndian) switch
        {
            ('f', 8, false) => index => BitConverter.ToDouble(bytes, start + (index * stride)),
            ('f', 4, false) => index => BitConverter.ToSingle(bytes, start + (index * stride)),
            _ => index => type.Read(bytes.AsSpan(start + (index * stride))),
        };
    }

    public double Read(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Bytes switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        int unused = 64 - (8 * Bytes);
        bits = IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> unused : bits;
        return (Kind, Bytes) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (long)(bits << unused) >> unused,
            _ => (double)bits,
        };
    }
}
