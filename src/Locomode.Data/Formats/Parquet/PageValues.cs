using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

internal enum PageEncoding
{
    Plain = 0,
    OldDictionary = 2,
    Runs = 3,
    Steps = 5,
    LengthSteps = 6,
    SharedStarts = 7,
    Dictionary = 8,
    SplitBytes = 9,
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
        return (encoding, type.Stored) switch
        {
            (PageEncoding.Plain, Stored.Boolean) => Integers(Switches(bytes), 1),
            (PageEncoding.Plain, Stored.Bytes) => Counted(page),
            (PageEncoding.Plain, _) => Fixed(bytes, size),
            (PageEncoding.Runs, Stored.Boolean) => Integers(PackedIntegers.Runs(page.TakeCounted(), 1), 1),
            (PageEncoding.Steps, Stored.Int32 or Stored.Int64) => Integers(PackedIntegers.Steps(page, most), size),
            (PageEncoding.LengthSteps, Stored.Bytes) => AfterLengths(page, most),
            (PageEncoding.SharedStarts, Stored.Bytes or Stored.FixedBytes) => WithSharedStarts(page, most),
            (PageEncoding.SplitBytes, not (Stored.Bytes or Stored.Boolean)) => Joined(bytes, size),
            _ => throw PageReader.Unsupported(file, $"a page has encoding {(int)encoding}"),
        };
    }

    private static IEnumerable<long> Switches(ArraySegment<byte> bytes)
    {
        for (long index = 0; index < 8L * bytes.Count; index++)
        {
            yield return PackedIntegers.At(bytes, index, 1);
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
        _ = PackedIntegers.Steps(page, most).Count();
        return PackedIntegers.Steps(StreamFields.Over(rest), most).Select(length => (int)length);
    }

    private static IEnumerable<ArraySegment<byte>> AfterLengths(MemoryStream page, long most) =>
        Lengths(page, most).Select(length => page.Take(length));

    // Each value starts with so many bytes of the one before, and so none is longer than the page.
    private IEnumerable<ArraySegment<byte>> WithSharedStarts(MemoryStream page, long most)
    {
        var room = _value.Take(page.Length);
        int length = 0;
        foreach (var (shared, rest) in Lengths(page, most).Zip(AfterLengths(page, most)))
        {
            length = shared >= 0 && shared <= length ? shared + rest.Count : throw Damage.Because("a text is too long");
            rest.CopyTo(room[shared..]);
            yield return room[..length];
        }
    }

    private IEnumerable<ArraySegment<byte>> Joined(ArraySegment<byte> bytes, int size)
    {
        var values = _value.Take(bytes.Count / size * size);
        ByteShuffle.Undo(bytes, size, first: 0, values);
        return Fixed(values, size);
    }
}
