using System.IO.Compression;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>One step of a chunk's packing, by its registered number, with its settings.</summary>
internal sealed record Filter(int Id, long[] Settings)
{
    public const int Shuffle = 2;

    public bool Shuffles(int valueBytes) => Id == Shuffle && Settings.FirstOrDefault() == valueBytes;
}

/// <summary>Undoes the packing of a data set's chunks, never into more bytes than it is given.</summary>
internal sealed class Filters
{
    private readonly Hdf5File _file;
    private readonly string _dataset;
    private readonly List<Filter> _steps = [];

    public Filters(Hdf5File file, string dataset, Cursor? message)
    {
        _file = file;
        _dataset = dataset;
        if (message is null)
        {
            return;
        }

        bool isOld = message.Byte() == 1;
        int count = message.Byte();
        file.Allowance.CheckDepth(count);
        message.Skip(isOld ? 6 : 0);
        while (_steps.Count < count)
        {
            int id = message.Word();
            int nameBytes = isOld || id >= 256 ? message.Word() : 0;
            int settings = message.Skip(2).Word();
            message.Skip(nameBytes);
            _steps.Add(new Filter(id, [.. Enumerable.Range(0, settings).Select(_ => message.Number(4))]));
            message.Skip(isOld ? 4 * (settings % 2) : 0);
        }
    }

    /// <summary>The steps that were applied to a chunk, the last one first.</summary>
    public IEnumerable<Filter> ToUndo(long skipped) =>
        _steps.Where((_, step) => ((skipped >> step) & 1) == 0).Reverse();

    /// <summary>The bytes as they were before a filter. It asks for room if it needs any.</summary>
    public ArraySegment<byte> Undo(Filter filter, ArraySegment<byte> packed, Func<ArraySegment<byte>> room)
    {
        const int Checksum = 3;
        if (filter.Id == Checksum)
        {
            var bytes = packed[..^Hdf5File.ChecksumBytes];
            Damage.CheckSum(Checksums.IsFletcher32(bytes, BitConverter.ToUInt32(packed[bytes.Count..])));
            return bytes;
        }

        var plain = room();
        int length = filter.Id switch
        {
            1 => Inflate(packed, plain),
            Filter.Shuffle => UnshuffleAll(packed, plain, (int)filter.Settings[0]),
            6 => ScaleOffset.Undo(packed, plain, filter.Settings),
            32_000 => Lzf(packed, plain),
            _ => throw _file.Unsupported(
                $"'{_dataset}' is packed with {NameOf(filter.Id)}",
                "Save it with gzip, or repack the file with 'h5repack -f GZIP=4 OLD NEW'."
            ),
        };
        return plain[..length];
    }

    private static string NameOf(int id) =>
        id switch
        {
            4 => "szip",
            5 => "n-bit",
            305 => "LZO",
            307 => "bzip2",
            32_001 or 32_026 => "Blosc",
            32_004 => "LZ4",
            32_008 => "bitshuffle",
            32_015 => "Zstandard",
            _ => $"filter {id}",
        };

    private static int Inflate(ArraySegment<byte> packed, Span<byte> plain)
    {
        using var stream = new ZLibStream(new MemoryStream(packed.Array!, 0, packed.Count), CompressionMode.Decompress);
        int length = stream.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);
        return length < plain.Length ? length : throw Damage.Because("a chunk unpacks to more than its size");
    }

    // What is left over after the last whole value stays as it is.
    private static int UnshuffleAll(ReadOnlySpan<byte> packed, Span<byte> plain, int valueBytes)
    {
        packed.CopyTo(plain);
        ByteShuffle.Undo(packed, valueBytes, first: 0, plain[..(packed.Length / valueBytes * valueBytes)]);
        return packed.Length;
    }

    // The packing that comes with h5py: runs of plain bytes, and copies of earlier output.
    private static int Lzf(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        int written = 0;
        for (int at = 0; at < packed.Length;)
        {
            int control = packed[at++];
            if (control < 32)
            {
                packed.Slice(at, control + 1).CopyTo(plain[written..]);
                at += control + 1;
                written += control + 1;
                continue;
            }

            int length = 2 + (control >> 5) + (control >> 5 == 7 ? packed[at++] : 0);
            int distance = 1 + ((control & 31) << 8) + packed[at++];
            for (int end = written + length; written < end; written++)
            {
                plain[written] = plain[written - distance];
            }
        }

        return written;
    }
}
