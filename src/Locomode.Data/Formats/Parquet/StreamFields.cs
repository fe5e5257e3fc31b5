using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>The fields of which Parquet's metadata and pages are both made.</summary>
internal static class StreamFields
{
    /// <summary>These bytes as a stream that <see cref="Take"/> works on.</summary>
    public static MemoryStream Over(ArraySegment<byte> bytes) =>
        new(bytes.Array!, bytes.Offset, bytes.Count, writable: false, publiclyVisible: true);

    public static long Left(this Stream stream) => stream.Length - stream.Position;

    public static int Byte(this Stream stream) =>
        stream.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();

    /// <summary>A number in seven bits a byte, the lowest first.</summary>
    public static long Varint(this Stream stream)
    {
        long value = 0;
        for (int shift = 0; shift < 70; shift += 7)
        {
            long part = stream.Byte();
            value |= (part & 0x7F) << shift;
            if (part < 0x80)
            {
                return value;
            }
        }

        throw Damage.Because("a number has no end");
    }

    /// <summary>The same with its sign in the lowest bit.</summary>
    public static long ZigZag(this Stream stream)
    {
        long zigzag = stream.Varint();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    /// <summary>The next bytes, without a copy.</summary>
    public static ArraySegment<byte> Take(this MemoryStream page, long count)
    {
        if (count < 0 || count > page.Left() || !page.TryGetBuffer(out var whole))
        {
            throw Damage.Because("a size is larger than its page");
        }

        page.Position += count;
        return whole.Slice((int)(page.Position - count), (int)count);
    }

    /// <summary>The bytes whose number stands in the next four.</summary>
    public static ArraySegment<byte> TakeCounted(this MemoryStream page) =>
        page.Take(BitConverter.ToUInt32(page.Take(4)));
}
