using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

internal enum PageEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    Rle = 3,
    DeltaBinaryPacked = 5,
    DeltaLengthByteArray = 6,
    DeltaByteArray = 7,
    RleDictionary = 8,
    ByteStreamSplit = 9,
}

/// <summary>Gives the bytes of each of a page's values, however it is encoded. They last until the next.</summary>
internal sealed class PageValues(SourceFile file)
{
    private readonly ReusedBuffer _value = new(file.Allowance);

    /// <param name="bytes">The page, after its levels.</param>
    /// <param name="encoding">Any but a dictionary's.</param>
    /// <param name="type">The column's type.</param>
    /// <param name="most">How many values the page has, with the missing ones.</param>
    public IEnumerable<ArraySegment<byte>> Of(
        ArraySegment<byte> bytes,
        PageEncoding encoding,
        ParquetType type,
        long most
    )
    {
        var page = StreamFields.Over(bytes);
        int size = type.Bytes;
        return (encoding, type.PhysicalType) switch
        {
            (PageEncoding.Plain, PhysicalType.Boolean) => Integers(Booleans(bytes), 1),
            (PageEncoding.Plain, PhysicalType.ByteArray) => Counted(page),
            (PageEncoding.Plain, _) => Fixed(bytes, size),
            (PageEncoding.Rle, PhysicalType.Boolean) => Integers(
                IntegerEncodings.RleBitPackedHybrid(page.TakeCounted(), 1),
                1
            ),
            (PageEncoding.DeltaBinaryPacked, PhysicalType.Int32 or PhysicalType.Int64) => Integers(
                IntegerEncodings.DeltaBinaryPacked(page, most),
                size
            ),
            (PageEncoding.DeltaLengthByteArray, PhysicalType.ByteArray) => DeltaLengthByteArray(page, most),
            (PageEncoding.DeltaByteArray, PhysicalType.ByteArray or PhysicalType.FixedLenByteArray) => DeltaByteArray(
                page,
                most
            ),
            (PageEncoding.ByteStreamSplit, not (PhysicalType.ByteArray or PhysicalType.Boolean)) => ByteStreamSplit(
                bytes,
                size
            ),
            _ => throw PageReader.Unsupported(file, $"a page has encoding {(int)encoding}"),
        };
    }

    private static IEnumerable<long> Booleans(ArraySegment<byte> bytes)
    {
        for (long index = 0; index < 8L * bytes.Count; index++)
        {
            yield return IntegerEncodings.At(bytes, index, 1);
        }
    }

    private static IEnumerable<ArraySegment<byte>> Fixed(ArraySegment<byte> bytes, int size)
    {
        for (int at = 0; size <= bytes.Count - at; at += size)
        {
            yield return bytes.Slice(at, size);
        }
    }

    private static IEnumerable<ArraySegment<byte>> Counted(MemoryStream page)
    {
        while (page.Left() > 0)
        {
            yield return page.TakeCounted();
        }
    }

    private static IEnumerable<ArraySegment<byte>> Integers(IEnumerable<long> values, int size)
    {
        byte[] bytes = new byte[8];
        foreach (long value in values)
        {
            BitConverter.TryWriteBytes(bytes, value);
            yield return new ArraySegment<byte>(bytes, 0, size);
        }
    }

    // Where packed integers end is known only by reading them, so they are read twice.
    private static IEnumerable<int> Lengths(MemoryStream page, long most)
    {
        var rest = page.Take(page.Left());
        page.Position -= rest.Count;
        _ = IntegerEncodings.DeltaBinaryPacked(page, most).Count();
        return IntegerEncodings.DeltaBinaryPacked(StreamFields.Over(rest), most).Select(length => (int)length);
    }

    private static IEnumerable<ArraySegment<byte>> DeltaLengthByteArray(MemoryStream page, long most) =>
        Lengths(page, most).Select(length => page.Take(length));

    // Each value starts with so many bytes of the one before, and so none is longer than the page.
    private IEnumerable<ArraySegment<byte>> DeltaByteArray(MemoryStream page, long most)
    {
        var room = _value.Take(page.Length);
        int length = 0;
        foreach (var (shared, rest) in Lengths(page, most).Zip(DeltaLengthByteArray(page, most)))
        {
            length = shared >= 0 && shared <= length ? shared + rest.Count : throw Damage.Because("a text is too long");
            rest.CopyTo(room[shared..]);
            yield return room[..length];
        }
    }

    private IEnumerable<ArraySegment<byte>> ByteStreamSplit(ArraySegment<byte> bytes, int size)
    {
        var values = _value.Take(bytes.Count / size * size);
        ByteShuffle.Undo(bytes, size, first: 0, values);
        return Fixed(values, size);
    }
}
