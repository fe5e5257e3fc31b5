using System.Numerics;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// Where the newer layout keeps links or attributes once there are many. It is a table of blocks whose size doubles
/// from row to row, and a block past the largest size is an indirect one, a table itself.
/// </summary>
internal sealed class FractalHeap
{
    private readonly Hdf5File _file;
    private readonly Dictionary<long, Cursor> _blocks = [];
    private readonly Lazy<Dictionary<long, (long Address, long Length)>> _hugeObjects;
    private readonly bool _hasChecksums;
    private readonly int _width;
    private readonly long _firstBlockBytes;
    private readonly long _largestBlockBytes;
    private readonly int _offsetBytes;
    private readonly int _lengthBytes;
    private readonly long? _root;
    private readonly int _rootRows;

    private FractalHeap(Hdf5File file, long address)
    {
        _file = file;
        var header = file.ChecksummedAt(address, 22 + (12 * file.LengthBytes) + (3 * file.AddressBytes));
        _hasChecksums = (header.Expect("FRHP"u8).Skip(5).Byte() & 2) != 0;
        long largestObject = header.Number(4);
        long? hugeIndex = header.Skip(file.LengthBytes).OptionalAddress();
        _hugeObjects = new(() => HugeObjects(hugeIndex));
        _width = header.Skip((9 * file.LengthBytes) + file.AddressBytes).Word();
        _firstBlockBytes = header.Length();
        _largestBlockBytes = header.Length();
        _offsetBytes = (header.Word() + 7) / 8;
        _lengthBytes = Math.Min(Cursor.BytesFor(_largestBlockBytes - 1), Cursor.BytesFor(largestObject));
        _root = header.Skip(2).OptionalAddress();
        _rootRows = header.Word();
        if (_width == 0 || _firstBlockBytes is 0 or > int.MaxValue || _rootRows > 64)
        {
            throw Damage.Because("a heap has no sensible size");
        }
    }

    private int BlockHeadBytes => 5 + _file.AddressBytes + _offsetBytes;

    /// <summary>The heap that a message names, and the records of its index by name; null if there is none.</summary>
    /// <param name="file">The file.</param>
    /// <param name="info">The message about a group's links, or about attributes.</param>
    /// <param name="orderBytes">The size of its count of creations, if it keeps one.</param>
    public static (FractalHeap Heap, IEnumerable<Cursor> Records)? NamedIn(Hdf5File file, Cursor? info, int orderBytes)
    {
        if (info is null)
        {
            return null;
        }

        bool keepsOrder = (info.Skip(1).Byte() & 1) != 0;
        return info.Skip(keepsOrder ? orderBytes : 0).OptionalAddress() is long address
            ? (new FractalHeap(file, address), new BTreeV2(file, info.Address()).Records())
            : null;
    }

    public Cursor Object(Cursor id)
    {
        int head = id.Byte();
        return (head >> 4) switch
        {
            0 => Managed(offset: id.Number(_offsetBytes), length: id.Number(_lengthBytes)),
            1 => Huge(id),
            2 => id.Part((head & 15) + 1),
            _ => throw Damage.Because("a link or an attribute is not in its heap"),
        };
    }

    private Cursor Managed(long offset, long length)
    {
        long address = _root ?? throw Damage.Because("a heap is empty");
        long blockBytes = _firstBlockBytes;
        for (int rows = _rootRows, depth = 0; rows > 0; depth++)
        {
            _file.Allowance.CheckDepth(depth);

            // The first two rows have blocks of one size, so each later row is as long as all before it.
            long firstRowBytes = _width * _firstBlockBytes;
            int row = offset < firstRowBytes ? 0 : BitOperations.Log2((ulong)(offset / firstRowBytes)) + 1;
            blockBytes = _firstBlockBytes << Math.Max(0, row - 1);
            offset -= row == 0 ? 0 : _width * blockBytes;
            long entry = (row * _width) + (offset / blockBytes);
            address = IndirectBlock(address, rows).Skip(BlockHeadBytes + (entry * _file.AddressBytes)).Address();
            offset %= blockBytes;
            rows = blockBytes <= _largestBlockBytes ? 0 : BitOperations.Log2((ulong)(blockBytes / firstRowBytes)) + 1;
        }

        // Many names could point to the same bytes, and each is copied.
        _file.Allowance.Take(length, 2);
        return DirectBlock(address, blockBytes).Skip(offset).Part(length);
    }

    private Cursor IndirectBlock(long address, int rows)
    {
        if (!_blocks.TryGetValue(address, out var table))
        {
            long length = BlockHeadBytes + ((long)rows * _width * _file.AddressBytes);
            table = _blocks[address] = _file.ChecksummedAt(address, length).Expect("FHIB"u8);
        }

        return table.Again();
    }

    // Its checksum follows its head, and was taken with zeros in that place.
    private Cursor DirectBlock(long address, long length)
    {
        if (!_blocks.TryGetValue(address, out var block))
        {
            byte[] bytes = _file.Bytes(address, length);
            block = _blocks[address] = _file.Over(bytes).Expect("FHDB"u8);
            if (_hasChecksums)
            {
                uint stated = BitConverter.ToUInt32(bytes, BlockHeadBytes);
                Array.Clear(bytes, BlockHeadBytes, Hdf5File.ChecksumBytes);
                Damage.CheckSum(Checksums.Lookup3(bytes) == stated);
            }
        }

        return block.Again();
    }

    // An object too large for a block lies apart. Its name has its place if there is room, and else a number.
    private Cursor Huge(Cursor id)
    {
        var (address, length) =
            id.Left >= _file.AddressBytes + _file.LengthBytes
                ? (id.Address(), id.Length())
                : _hugeObjects.Value[id.Number(Math.Min(8, id.Left))];
        return _file.At(address, length);
    }

    private Dictionary<long, (long Address, long Length)> HugeObjects(long? index)
    {
        Dictionary<long, (long, long)> places = [];
        foreach (var record in index is long address ? new BTreeV2(_file, address).Records() : [])
        {
            var place = (record.Address(), record.Length());
            places[record.Length()] = place;
        }

        return places;
    }
}
