using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using K4os.Compression.LZ4;
using Locomode.Data.Files;
using Snappier;
using static Locomode.Data.Formats.Parquet.ThriftFields;

namespace Locomode.Data.Formats.Parquet;

/// <summary>A page, decompressed. Its bytes last until the next is read.</summary>
/// <param name="Count">How many values it has, with the missing ones.</param>
/// <param name="Encoding">How they are encoded.</param>
/// <param name="Values">Those that are there.</param>
internal sealed record Page(long Count, PageEncoding Encoding, ArraySegment<byte> Values)
{
    public bool IsDictionary { get; init; }

    public ArraySegment<byte> Repetitions { get; init; }

    public ArraySegment<byte> Definitions { get; init; }
}

/// <summary>Finds and decompresses the pages of one column chunk.</summary>
internal sealed class PageReader(SourceFile file, Stream stream)
{
    private readonly ReusedBuffer _compressed = new(file.Allowance);
    private readonly ReusedBuffer _plain = new(file.Allowance);

    private enum PageType
    {
        DataPage = 0,
        DictionaryPage = 2,
        DataPageV2 = 3,
    }

    private enum Codec
    {
        Uncompressed,
        Snappy,
        Gzip,
        Lzo,
        Brotli,
        Lz4,
        Zstd,
        Lz4Raw,
    }

    /// <summary>How many values a chunk's metadata says that it has.</summary>
    public static long Count(ThriftStruct chunk) =>
        chunk[ColumnMetaData.NumValues] is >= 0 and var count ? count : throw Damage.Because("a size is negative");

    public static InputException Unsupported(SourceFile file, string what) =>
        Damage.Unsupported(file.Path, what, "If it is not damaged, save it again with pandas.");

    public IEnumerable<Page> Pages(ParquetColumn column, ThriftStruct chunk)
    {
        var codec = (Codec)chunk[ColumnMetaData.Codec];
        long length = chunk[ColumnMetaData.TotalCompressedSize];
        long firstData = chunk[ColumnMetaData.DataPageOffset];
        long? dictionary = chunk.Number(ColumnMetaData.DictionaryPageOffset);
        long start = dictionary > 0 ? Math.Min(dictionary.Value, firstData) : firstData;

        // Some writers leave the dictionary's header out of the length.
        long end = Math.Min(start + length + 100, stream.Length);
        stream.Position = start;
        for (long left = Count(chunk); left > 0;)
        {
            var header = new ThriftStruct(stream, file.Allowance);
            var type = (PageType)header[PageHeader.Type];
            long plainBytes = header[PageHeader.UncompressedPageSize];
            long compressedBytes = header[PageHeader.CompressedPageSize];
            if (compressedBytes < 0 || compressedBytes > end - stream.Position)
            {
                throw Damage.Because("a page does not fit its column");
            }

            file.Allowance.TakeWork(Math.Max(plainBytes, compressedBytes));
            var compressed = _compressed.Take(compressedBytes);
            stream.ReadExactly(compressed);
            if (header.Number(PageHeader.Crc) is long checksum)
            {
                Damage.CheckSum((uint)checksum == Crc32.HashToUInt32(compressed));
            }

            var page = type switch
            {
                PageType.DictionaryPage => DictionaryPage(
                    header.Required(PageHeader.DictionaryPageHeader),
                    Decompress(codec, compressed, plainBytes)
                ),
                PageType.DataPage => DataPage(
                    header.Required(PageHeader.DataPageHeader),
                    Decompress(codec, compressed, plainBytes),
                    column
                ),
                PageType.DataPageV2 => DataPageV2(
                    header.Required(PageHeader.DataPageHeaderV2),
                    codec,
                    compressed,
                    plainBytes
                ),
                _ => throw Damage.Because("a page is of no known kind"),
            };
            left -= page.IsDictionary ? 0 : page.Count;
            yield return page.Count >= 0 && left >= 0 ? page : throw Damage.Because("a page does not fit its column");
        }
    }

    private static Page DictionaryPage(ThriftStruct header, ArraySegment<byte> bytes) =>
        new(header[DictionaryPageHeader.NumValues], PageEncoding.Plain, bytes) { IsDictionary = true };

    private static int Lz4(ReadOnlySpan<byte> compressed, Span<byte> plain) => LZ4Codec.Decode(compressed, plain);

    // Under the codec LZ4 some writers put Hadoop's two sizes before each block, and some do not.
    private static int HadoopLz4(ReadOnlySpan<byte> compressed, Span<byte> plain)
    {
        int written = 0;
        for (var rest = compressed; !rest.IsEmpty;)
        {
            long length = rest.Length > 8 ? BinaryPrimitives.ReadUInt32BigEndian(rest[4..]) : long.MaxValue;
            int block = length <= rest.Length - 8 ? Lz4(rest.Slice(8, (int)length), plain[written..]) : -1;
            if (block < 0 || block != BinaryPrimitives.ReadInt32BigEndian(rest))
            {
                return Lz4(compressed, plain);
            }

            written += block;
            rest = rest[(8 + (int)length)..];
        }

        return written;
    }

    private static int Gzip(ArraySegment<byte> compressed, Span<byte> plain)
    {
        using var gzip = new GZipStream(StreamFields.Over(compressed), CompressionMode.Decompress);
        int length = gzip.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);

        // Reading to the end has the checksum checked.
        return gzip.ReadByte() < 0 ? length : -1;
    }

    // The levels are compressed with the values, and each kind has its length before it.
    private Page DataPage(ThriftStruct header, ArraySegment<byte> bytes, ParquetColumn column)
    {
        var page = StreamFields.Over(bytes);
        var repetitions = column.RepetitionLevel > 0 ? Levels(header[DataPageHeader.RepetitionLevelEncoding]) : default;
        var definitions = column.DefinitionLevel > 0 ? Levels(header[DataPageHeader.DefinitionLevelEncoding]) : default;
        return new Page(
            header[DataPageHeader.NumValues],
            (PageEncoding)header[DataPageHeader.Encoding],
            page.Take(page.Left())
        )
        {
            Repetitions = repetitions,
            Definitions = definitions,
        };

        ArraySegment<byte> Levels(long encoding) =>
            (PageEncoding)encoding == PageEncoding.Rle
                ? page.TakeCounted()
                : throw Unsupported(file, $"a page's levels have encoding {encoding}");
    }

    // The levels stand uncompressed before the values, and the header has their lengths.
    private Page DataPageV2(ThriftStruct header, Codec codec, ArraySegment<byte> compressed, long plainBytes)
    {
        var page = StreamFields.Over(compressed);
        var repetitions = page.Take(header[DataPageHeaderV2.RepetitionLevelsByteLength]);
        var definitions = page.Take(header[DataPageHeaderV2.DefinitionLevelsByteLength]);
        long valueBytes = plainBytes - page.Position;
        bool isCompressed = header.Number(DataPageHeaderV2.IsCompressed) != 0;
        var values = Decompress(isCompressed ? codec : Codec.Uncompressed, page.Take(page.Left()), valueBytes);
        return new Page(header[DataPageHeaderV2.NumValues], (PageEncoding)header[DataPageHeaderV2.Encoding], values)
        {
            Repetitions = repetitions,
            Definitions = definitions,
        };
    }

    private ArraySegment<byte> Decompress(Codec codec, ArraySegment<byte> compressed, long length)
    {
        if (codec == Codec.Uncompressed || length == 0)
        {
            return codec == Codec.Uncompressed ? compressed : compressed[..0];
        }

        var plain = _plain.Take(length);
        int written = codec switch
        {
            // The library would allocate the length that the compressed bytes state.
            Codec.Snappy => StreamFields.Over(compressed).Varint() == length
                ? Snappy.Decompress(compressed, plain)
                : -1,
            Codec.Gzip => Gzip(compressed, plain),
            Codec.Brotli => BrotliDecoder.TryDecompress(compressed, plain, out int count) ? count : -1,
            Codec.Lz4 => HadoopLz4(compressed, plain),
            Codec.Zstd => Zstandard.Decompress(compressed, plain),
            Codec.Lz4Raw => Lz4(compressed, plain),
            _ => throw Unsupported(
                file,
                $"it is compressed with {(codec == Codec.Lzo ? "LZO" : $"codec {(int)codec}")}"
            ),
        };
        return written == length ? plain : throw Damage.Because("a page is not as long as it says");
    }
}
