using System.Numerics;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// Walks the fixed and extensible arrays that list chunks by number. A long block of entries is cut into pages, and a
/// bit for each says whether it has been written.
/// </summary>
internal sealed class ChunkArrays
{
    private readonly Hdf5File _file;
    private readonly int _entryBytes;
    private readonly long _pageEntries;

    private ChunkArrays(Hdf5File file, int entryBytes, int pageBits)
    {
        _file = file;
        _entryBytes = entryBytes;
        _pageEntries = entryBytes > 0 && pageBits < 32 ? 1L << pageBits : throw Senseless();
    }

    // A block's signature, version and kind, and the address of its array's header.
    private int HeadBytes => 6 + _file.AddressBytes;

    public static IEnumerable<(long Number, Cursor Entry)> Fixed(Hdf5File file, long address)
    {
        var header = file.ChecksummedAt(address, 8 + file.LengthBytes + file.AddressBytes).Expect("FAHD"u8).Skip(2);
        var array = new ChunkArrays(file, entryBytes: header.Byte(), pageBits: header.Byte());
        long count = header.Length();
        return header.OptionalAddress() is long block ? array.InFixedDataBlock(block, count) : [];
    }

    public static IEnumerable<(long Number, Cursor Entry)> Extensible(Hdf5File file, long address)
    {
        var header = file.ChecksummedAt(address, 12 + (6 * file.LengthBytes) + file.AddressBytes)
            .Expect("EAHD"u8)
            .Skip(2);
        int entryBytes = header.Byte();
        var growth = new Growth(
            NumberBits: header.Byte(),
            OwnEntries: header.Byte(),
            FirstBlockEntries: header.Byte(),
            FirstListBlocks: header.Byte()
        );
        if (growth.NumberBits > 56 || growth.FirstBlockEntries == 0 || growth.Levels < growth.OwnLevels)
        {
            throw Senseless();
        }

        var array = new ChunkArrays(file, entryBytes, pageBits: header.Byte());
        return header.Skip(6 * file.LengthBytes).OptionalAddress() is long index
            ? array.InIndexBlock(index, growth)
            : [];
    }

    private static Exception Senseless() => Damage.Because("an index of chunks has no sensible size");

    private static bool IsSet(ReadOnlyMemory<byte> bits, long bit) =>
        (bits.Span[(int)(bit / 8)] & (0x80 >> (int)(bit % 8))) != 0;

    private long Pages(long entries) => entries > _pageEntries ? ((entries - 1) / _pageEntries) + 1 : 0;

    private IEnumerable<(long, Cursor)> InFixedDataBlock(long address, long count)
    {
        long bitBytes = (Pages(count) + 7) / 8;
        double length = HeadBytes + (bitBytes > 0 ? bitBytes : (double)count * _entryBytes);
        var block = _file.ChecksummedAt(address, length).Expect("FADB"u8).Skip(HeadBytes - 4);
        if (bitBytes == 0)
        {
            return Entries(block, 0);
        }

        var written = block.Take(bitBytes);
        return InPages(address + (long)length + Hdf5File.ChecksumBytes, 0, count, page => IsSet(written, page));
    }

    // The index block has a few entries, then the data blocks of the first levels, then a secondary block for each
    // other.
    private IEnumerable<(long, Cursor)> InIndexBlock(long address, Growth growth)
    {
        int ownBlocks = Enumerable.Range(0, growth.OwnLevels).Sum(level => (int)Growth.Blocks(level));
        int addresses = ownBlocks + growth.Levels - growth.OwnLevels;
        int ownBytes = growth.OwnEntries * _entryBytes;
        var index = _file.ChecksummedAt(address, HeadBytes + ownBytes + (addresses * _file.AddressBytes));
        var entries = Entries(index.Expect("EAIB"u8).Skip(HeadBytes - 4).Part(ownBytes), 0);
        long first = growth.OwnEntries;
        for (int level = 0; level < growth.Levels; level++)
        {
            if (level < growth.OwnLevels)
            {
                var blocks = index.Part(Growth.Blocks(level) * _file.AddressBytes);
                entries = entries.Concat(InDataBlocks(blocks, first, level, growth, _ => true));
            }
            else if (index.OptionalAddress() is long secondary)
            {
                entries = entries.Concat(InSecondaryBlock(secondary, first, level, growth));
            }

            first += Growth.Blocks(level) * growth.BlockEntries(level);
        }

        return entries;
    }

    private IEnumerable<(long, Cursor)> InSecondaryBlock(long address, long first, int level, Growth growth)
    {
        long bitBytes = Growth.Blocks(level) * ((Pages(growth.BlockEntries(level)) + 7) / 8);
        long length = HeadBytes + growth.NumberBytes + bitBytes + (Growth.Blocks(level) * _file.AddressBytes);
        var secondary = _file.ChecksummedAt(address, length).Expect("EASB"u8).Skip(HeadBytes - 4 + growth.NumberBytes);
        var written = secondary.Take(bitBytes);
        return InDataBlocks(secondary, first, level, growth, page => IsSet(written, page));
    }

    private IEnumerable<(long, Cursor)> InDataBlocks(
        Cursor addresses,
        long first,
        int level,
        Growth growth,
        Func<long, bool> isWritten
    )
    {
        long count = growth.BlockEntries(level);
        long pages = Pages(count);
        int headBytes = HeadBytes + growth.NumberBytes;
        for (long place = 0; addresses.Left > 0; place++, first += count)
        {
            if (addresses.OptionalAddress() is not long address)
            {
                continue;
            }

            var block = _file
                .ChecksummedAt(address, headBytes + (pages == 0 ? count * _entryBytes : 0))
                .Expect("EADB"u8);
            long pagesAt = address + headBytes + Hdf5File.ChecksumBytes;
            var entries =
                pages == 0
                    ? Entries(block.Skip(headBytes - 4), first)
                    : InPages(pagesAt, first, count, page => isWritten((place * pages) + page));
            foreach (var entry in entries)
            {
                yield return entry;
            }
        }
    }

    private IEnumerable<(long, Cursor)> InPages(long address, long first, long count, Func<long, bool> isWritten)
    {
        for (long page = 0; page < Pages(count); page++)
        {
            long before = page * _pageEntries;
            long length = Math.Min(_pageEntries, count - before) * _entryBytes;
            foreach (var entry in isWritten(page) ? Entries(_file.ChecksummedAt(address, length), first + before) : [])
            {
                yield return entry;
            }

            address += length + Hdf5File.ChecksumBytes;
        }
    }

    private IEnumerable<(long, Cursor)> Entries(Cursor block, long first)
    {
        while (block.Left > 0)
        {
            yield return (first++, block.Part(_entryBytes));
        }
    }

    // From level to level, the blocks' length and their number double by turns.
    private sealed record Growth(int NumberBits, int OwnEntries, int FirstBlockEntries, int FirstListBlocks)
    {
        public int NumberBytes => (NumberBits + 7) / 8;

        public int Levels => 1 + NumberBits - BitOperations.Log2((uint)FirstBlockEntries);

        public int OwnLevels => 2 * BitOperations.Log2((uint)FirstListBlocks);

        public static long Blocks(int level) => 1L << (level / 2);

        public long BlockEntries(int level) => (long)FirstBlockEntries << ((level + 1) / 2);
    }
}
