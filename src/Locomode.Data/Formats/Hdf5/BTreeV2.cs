using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Walks a B-tree of version 2, whose records all have one size.</summary>
internal sealed class BTreeV2
{
    // A node's signature, version and type.
    private const int HeadBytes = 6;

    private readonly Hdf5File _file;
    private readonly HashSet<long> _seen = [];
    private readonly int _recordBytes;
    private readonly int _depth;
    private readonly long? _root;
    private readonly int _rootRecords;

    // A pointer to a node has its address, its count of records and, above the leaves, the count of all under it.
    private readonly int _countBytes;
    private readonly List<int> _totalBytesAtDepth = [0];

    public BTreeV2(Hdf5File file, long address)
    {
        _file = file;
        var header = file.ChecksummedAt(address, 18 + file.AddressBytes + file.LengthBytes).Expect("BTHD"u8).Skip(2);
        long room = header.Number(4) - HeadBytes - Hdf5File.ChecksumBytes;
        _recordBytes = header.Word();
        _depth = header.Word();
        _root = header.Skip(2).OptionalAddress();
        _rootRecords = header.Word();
        file.Allowance.CheckDepth(_depth);
        if (_recordBytes == 0 || room < _recordBytes)
        {
            throw Damage.Because("an index has no room for its records");
        }

        long mostInAll = room / _recordBytes;
        _countBytes = Cursor.BytesFor(mostInAll);
        for (int depth = 1; depth <= _depth; depth++)
        {
            long mostHere = (room - PointerBytes(depth)) / (_recordBytes + PointerBytes(depth));
            mostInAll = ((mostHere + 1) * mostInAll) + mostHere;
            _totalBytesAtDepth.Add(Cursor.BytesFor(mostInAll));
        }
    }

    /// <summary>All the records, in no order.</summary>
    public IEnumerable<Cursor> Records() => _root is long root ? Records(root, _rootRecords, _depth) : [];

    private int PointerBytes(int depth) =>
        depth == 0 ? 0 : _file.AddressBytes + _countBytes + _totalBytesAtDepth[depth - 1];

    private IEnumerable<Cursor> Records(long address, long count, int depth)
    {
        double length = HeadBytes + ((double)count * _recordBytes) + ((count + 1.0) * PointerBytes(depth));
        var node = _seen.Add(address) ? _file.ChecksummedAt(address, length) : throw Damage.Circle();
        node.Expect(depth == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2);
        for (long record = 0; record < count; record++)
        {
            yield return node.Part(_recordBytes);
        }

        while (node.Left > 0)
        {
            var pointer = node.Part(PointerBytes(depth));
            foreach (var record in Records(pointer.Address(), pointer.Number(_countBytes), depth - 1))
            {
                yield return record;
            }
        }
    }
}
