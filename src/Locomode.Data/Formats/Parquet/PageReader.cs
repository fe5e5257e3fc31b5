using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using K4os.Compression.LZ4;
using Locomode.Data.Files;
using Snappier;
using ZstdSharp;

namespace Locomode.Data.Formats.Parquet;

/// <summary>A page, unpacked. Its bytes last until the next is read.</summary>
/// <param name="Count">How many values it has, with the missing ones.</param>
/// <param name="Encoding">How they are encoded.</param>
/// <param name="Values">Those that are there.</param>
internal sealed record Page(long Count, PageEncoding Encoding, ArraySegment<byte> Values)
{
    public bool IsDictionary { get; init; }

    public ArraySegment<byte> Repetitions { get; init; }

    public ArraySegment<byte> Definitions { get; init; }
}

/// <summary>Finds and unpacks the pages of one column in one group of rows.</summary>
internal sealed class PageReader(SourceFile file, Stream stream)
{
    private readonly ReusedBuffer _packed = new(file.Allowance);
    private readonly ReusedBuffer _plain = new(file.Allowance);

    private enum PageType
    {
        Data = 0,
        Dictionary = 2,
        NewData = 3,
    }

    private enum Codec
    {
        None,
        Snappy,
        Gzip,
        Lzo,
        Brotli,
        HadoopLz4,
        Zstandard,
        Lz4,
    }

    /// <summary>How many values a chunk's metadata says that it has.</summary>
    public static long Count(ThriftStruct chunk) =>
        chunk[5] >= 0 ? chunk[5] : throw Damage.Because("a size is negative");

    public static InputException Unsupported(SourceFile file, string what) =>
        Damage.Unsupported(file.Path, what, "If it is not damaged, save it again with pandas.");

    public IEnumerable<Page> Pages(ParquetColumn column, ThriftStruct chunk)
    {
        var (codec, length, firstData, dictionary) = ((Codec)chunk[4], chunk[7], chunk[9], chunk.Number(11));
        long start = dictionary > 0 ? Math.Min(dictionary.Value, firstData) : firstData;

        // Some writers leave the dictionary's header out of the length.
        long end = Math.Min(start + length + 100, stream.Length);
        stream.Position = start;
        for (long left = Count(chunk); left > 0;)
        {
            var header = new ThriftStruct(stream, file.Allowance);
            var (type, plainBytes, packedBytes) = ((PageType)header[1], header[2], header[3]);
            if (packedBytes < 0 || packedBytes > end - stream.Position)
            {
                throw Damage.Because("a page does not fit its column");
            }

            file.Allowance.TakeWork(Math.Max(plainBytes, packedBytes));
            var packed = _packed.Take(packedBytes);
            stream.ReadExactly(packed);
            if (header.Number(4) is long checksum)
            {
                Damage.CheckSum((uint)checksum == Crc32.HashToUInt32(packed));
            }

            var page = type switch
            {
                PageType.Dictionary => DictionaryPage(header.Required(7), Unpack(codec, packed, plainBytes)),
                PageType.Data => DataPage(header.Required(5), Unpack(codec, packed, plainBytes), column),
                PageType.NewData => NewDataPage(header.Required(8), codec, packed, plainBytes),
                _ => throw Damage.Because("a page is of no known kind"),
            };
            left -= page.IsDictionary ? 0 : page.Count;
            yield return page.Count >= 0 && left >= 0 ? page : throw Damage.Because("a page does not fit its column");
        }
    }

    private static Page DictionaryPage(ThriftStruct header, ArraySegment<byte> bytes) =>
        new(Count: header[1], PageEncoding.Plain, bytes) { IsDictionary = true };

    private static int Lz4(ReadOnlySpan<byte> packed, Span<byte> plain) => LZ4Codec.Decode(packed, plain);

    // Under this number some writers put two sizes before each block, and some do not.
    private static int HadoopLz4(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        int written = 0;
        for (var rest = packed; !rest.IsEmpty;)
        {
            long length = rest.Length > 8 ? BinaryPrimitives.ReadUInt32BigEndian(rest[4..]) : long.MaxValue;
            int block = length <= rest.Length - 8 ? Lz4(rest.Slice(8, (int)length), plain[written..]) : -1;
            if (block < 0 || block != BinaryPrimitives.ReadInt32BigEndian(rest))
            {
                return Lz4(packed, plain);
            }

            written += block;
            rest = rest[(8 + (int)length)..];
        }

        return written;
    }

    private static int Gzip(ArraySegment<byte> packed, Span<byte> plain)
    {
        using var gzip = new GZipStream(StreamFields.Over(packed), CompressionMode.Decompress);
        int length = gzip.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);

        // Reading to the end has the checksum checked.
        return gzip.ReadByte() < 0 ? length : -1;
    }

    private static int Zstandard(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        using var zstandard = new Decompressor();
        return zstandard.Unwrap(packed, plain);
    }

    // The levels are packed with the values, and each kind has its length before it.
    private Page DataPage(ThriftStruct header, ArraySegment<byte> bytes, ParquetColumn column)
    {
        var page = StreamFields.Over(bytes);
        var repetitions = column.RepetitionLevel > 0 ? Levels(encoding: header[4]) : default;
        var definitions = column.DefinitionLevel > 0 ? Levels(encoding: header[3]) : default;
        return new Page(Count: header[1], (PageEncoding)header[2], page.Take(page.Left()))
        {
            Repetitions = repetitions,
            Definitions = definitions,
        };

        ArraySegment<byte> Levels(long encoding) =>
            (PageEncoding)encoding == PageEncoding.Runs
                ? page.TakeCounted()
                : throw Unsupported(file, $"a page's levels have encoding {encoding}");
    }

    // The levels stand unpacked before the values, and the header has their lengths.
    private Page NewDataPage(ThriftStruct header, Codec codec, ArraySegment<byte> packed, long plainBytes)
    {
        var page = StreamFields.Over(packed);
        var repetitions = page.Take(header[6]);
        var definitions = page.Take(header[5]);
        long valueBytes = plainBytes - page.Position;
        bool isPacked = header.Number(7) != 0;
        var values = Unpack(isPacked ? codec : Codec.None, page.Take(page.Left()), valueBytes);
        return new Page(Count: header[1], (PageEncoding)header[4], values)
        {
            Repetitions = repetitions,
            Definitions = definitions,
        };
    }

    private ArraySegment<byte> Unpack(Codec codec, ArraySegment<byte> packed, long length)
    {
        if (codec == Codec.None || length == 0)
        {
            return codec == Codec.None ? packed : packed[..0];
        }

        var plain = _plain.Take(length);
        int written = codec switch
        {
            // The library would allocate the length that the packed bytes state.
            Codec.Snappy => StreamFields.Over(packed).Unsigned() == length ? Snappy.Decompress(packed, plain) : -1,
            Codec.Gzip => Gzip(packed, plain),
            Codec.Brotli => BrotliDecoder.TryDecompress(packed, plain, out int count) ? count : -1,
            Codec.HadoopLz4 => HadoopLz4(packed, plain),
            Codec.Zstandard => Zstandard(packed, plain),
            Codec.Lz4 => Lz4(packed, plain),
            _ => throw Unsupported(file, $"it is packed with {(codec == Codec.Lzo ? "LZO" : $"codec {(int)codec}")}"),
        };
        return written == length ? plain : throw Damage.Because("a page is not as long as it says");
    }
}
