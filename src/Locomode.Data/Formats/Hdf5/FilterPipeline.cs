using System.IO.Compression;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>One step of a filter pipeline, by its registered id, with its client data.</summary>
internal sealed record Filter(int Id, long[] ClientData)
{
    public const int Deflate = 1;
    public const int Shuffle = 2;
    public const int Fletcher32 = 3;
    public const int ScaleOffset = 6;
    public const int Lzf = 32_000;
    public const int Zstandard = 32_015;

    public bool Shuffles(int valueBytes) => Id == Shuffle && ClientData.FirstOrDefault() == valueBytes;
}

/// <summary>Undoes the filters of a dataset's chunks, never into more bytes than it is given.</summary>
internal sealed class FilterPipeline
{
    private readonly Hdf5File _file;
    private readonly string _dataset;
    private readonly List<Filter> _steps = [];

    public FilterPipeline(Hdf5File file, string dataset, Cursor? message)
    {
        _file = file;
        _dataset = dataset;
        if (message is null)
        {
            return;
        }

        bool isVersion1 = message.Byte() == 1;
        int count = message.Byte();
        file.Allowance.CheckDepth(count);
        message.Skip(isVersion1 ? 6 : 0);
        while (_steps.Count < count)
        {
            int id = message.Word();
            int nameBytes = isVersion1 || id >= 256 ? message.Word() : 0;
            int settings = message.Skip(2).Word();
            message.Skip(nameBytes);
            _steps.Add(new Filter(id, [.. Enumerable.Range(0, settings).Select(_ => message.Number(4))]));
            message.Skip(isVersion1 ? 4 * (settings % 2) : 0);
        }
    }

    /// <summary>The steps that were applied to a chunk, the last one first.</summary>
    public IEnumerable<Filter> ToUndo(long filterMask) =>
        _steps.Where((_, step) => ((filterMask >> step) & 1) == 0).Reverse();

    /// <summary>The bytes as they were before a filter. It asks for room if it needs any.</summary>
    public ArraySegment<byte> Undo(Filter filter, ArraySegment<byte> compressed, Func<ArraySegment<byte>> room)
    {
        if (filter.Id == Filter.Fletcher32)
        {
            var bytes = compressed[..^Hdf5File.ChecksumBytes];
            Damage.CheckSum(Checksums.IsFletcher32(bytes, BitConverter.ToUInt32(compressed[bytes.Count..])));
            return bytes;
        }

        var plain = room();
        int length = filter.Id switch
        {
            Filter.Deflate => Inflate(compressed, plain),
            Filter.Shuffle => UnshuffleAll(compressed, plain, (int)filter.ClientData[0]),
            Filter.ScaleOffset => ScaleOffset.Undo(compressed, plain, filter.ClientData),
            Filter.Zstandard => Zstandard.Decompress(compressed, plain),
            Filter.Lzf => Lzf(compressed, plain),
            _ => throw _file.Unsupported(
                $"'{_dataset}' is compressed with {NameOf(filter.Id)}",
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

            _ => $"filter {id}",
        };

    private static int Inflate(ArraySegment<byte> compressed, Span<byte> plain)
    {
        using var stream = new ZLibStream(
            new MemoryStream(compressed.Array!, 0, compressed.Count),
            CompressionMode.Decompress
        );
        int length = stream.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);
        return length < plain.Length ? length : throw Damage.Because("a chunk decompresses to more than its size");
    }

    // What is left over after the last whole value stays as it is.
    private static int UnshuffleAll(ReadOnlySpan<byte> compressed, Span<byte> plain, int valueBytes)
    {
        compressed.CopyTo(plain);
        ByteShuffle.Undo(compressed, valueBytes, first: 0, plain[..(compressed.Length / valueBytes * valueBytes)]);
        return compressed.Length;
    }

    // The compression that comes with h5py: runs of plain bytes, and copies of earlier output.
    private static int Lzf(ReadOnlySpan<byte> compressed, Span<byte> plain)
    {
        int written = 0;
        for (int at = 0; at < compressed.Length;)
        {
            int control = compressed[at++];
            if (control < 32)
            {
                compressed.Slice(at, control + 1).CopyTo(plain[written..]);
                at += control + 1;
                written += control + 1;
                continue;
            }

            int length = 2 + (control >> 5) + (control >> 5 == 7 ? compressed[at++] : 0);
            int distance = 1 + ((control & 31) << 8) + compressed[at++];
            for (int end = written + length; written < end; written++)
            {
                plain[written] = plain[written - distance];
            }
        }

        return written;
    }
}
