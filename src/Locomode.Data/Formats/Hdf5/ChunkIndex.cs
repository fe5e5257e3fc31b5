using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>A chunk that has been written.</summary>
/// <param name="Corner">The place of its first value along each axis.</param>
/// <param name="Address">Where it is stored.</param>
/// <param name="Length">Its bytes there.</param>
/// <param name="SkippedFilters">A bit for each filter that was not applied to it.</param>
internal readonly record struct Chunk(long[] Corner, long Address, long Length, long SkippedFilters);

/// <summary>Finds a data set's chunks, in whichever of the six kinds of index it has.</summary>
internal sealed class ChunkIndex
{
    private const int PlainEdgesFlag = 1;
    private const int FilteredSingleFlag = 2;

    private readonly Hdf5File _file;
    private readonly long?[] _most;
    private readonly Kind _kind = Kind.OldTree;
    private readonly int _flags;
    private readonly long? _address;
    private readonly (long Length, long SkippedFilters) _single;

    /// <param name="file">The file.</param>
    /// <param name="space">The data set's shape.</param>
    /// <param name="valueBytes">The size of one value.</param>
    /// <param name="layout">The layout message, after its class.</param>
    /// <param name="version">That message's version.</param>
    /// <param name="oldAxes">The number of axes, if it stood before the class.</param>
    public ChunkIndex(Hdf5File file, Dataspace space, int valueBytes, Cursor layout, int version, int oldAxes)
    {
        _file = file;
        _most = space.Most;
        Shape = space.Shape;
        ValueBytes = valueBytes;
        _flags = version > 3 ? layout.Byte() : 0;
        int axes = version < 3 ? oldAxes : layout.Byte();
        _address = version > 3 ? null : layout.OptionalAddress();
        int lengthBytes = version > 3 ? layout.Byte() : 4;

        // The bytes of a value count as one more axis.
        long[] lengths = [.. Enumerable.Range(0, axes).Select(_ => layout.Number(lengthBytes))];
        if (Shape.Length == 0 || axes != Shape.Length + 1 || lengths.Any(length => length is 0 or > int.MaxValue))
        {
            throw Damage.Because("an array's chunks do not fit its shape");
        }

        ChunkShape = [.. lengths[..^1].Select(length => (int)length)];
        ChunkBytes = file.Allowance.Take(Allowance.Count(ChunkShape) * valueBytes, 0);
        if (version > 3)
        {
            _kind = (Kind)layout.Byte();
            bool isFiltered = _kind == Kind.Single && (_flags & FilteredSingleFlag) != 0;
            _single = isFiltered ? (layout.Length(), layout.Number(4)) : (ChunkBytes, 0);
            _address = layout.Skip(SettingBytes(_kind)).OptionalAddress();
        }
    }

    private enum Kind
    {
        OldTree,
        Single,
        Implicit,
        FixedArray,
        ExtensibleArray,
        NewTree,
    }

    public int[] Shape { get; }

    public int[] ChunkShape { get; }

    public int ValueBytes { get; }

    public int ChunkBytes { get; }

    /// <summary>Whether chunks that reach past the data set's edge are stored without its filters.</summary>
    public bool HasPlainEdges => (_flags & PlainEdgesFlag) != 0;

    public IEnumerable<Chunk> Chunks()
    {
        if (_address is not long address)
        {
            return [];
        }

        return _kind switch
        {
            Kind.OldTree => InOldTree(address),
            Kind.Single => [new Chunk(new long[Shape.Length], address, _single.Length, _single.SkippedFilters)],
            Kind.Implicit => OneAfterAnother(address),
            Kind.FixedArray => InArray(EntryArrays.Fixed(_file, address), slowestAxis: 0),
            Kind.ExtensibleArray => InArray(EntryArrays.Extensible(_file, address), Array.IndexOf(_most, null)),
            _ => new NewTree(_file, address).Records().Select(InNewTree),
        };
    }

    // Each index repeats its settings in its own header.
    private static int SettingBytes(Kind kind) =>
        kind switch
        {
            Kind.Single or Kind.Implicit => 0,
            Kind.FixedArray => 1,
            Kind.ExtensibleArray => 5,
            Kind.NewTree => 6,
            _ => throw Damage.Because("an index of chunks is of no known kind"),
        };

    // Chunks are numbered over the largest shape that the data set may grow to.
    private long MostChunks(int axis) => (((_most[axis] ?? Shape[axis]) - 1) / ChunkShape[axis]) + 1;

    private long[] CornerOf(long number, int slowestAxis)
    {
        long[] corner = new long[Shape.Length];
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            if (axis != slowestAxis)
            {
                corner[axis] = number % MostChunks(axis) * ChunkShape[axis];
                number /= MostChunks(axis);
            }
        }

        corner[slowestAxis] = checked(number * ChunkShape[slowestAxis]);
        return corner;
    }

    private IEnumerable<Chunk> OneAfterAnother(long address)
    {
        double count = Enumerable.Range(0, Shape.Length).Aggregate(1.0, (all, axis) => all * MostChunks(axis));
        for (long number = 0; number < count; number++)
        {
            yield return new Chunk(CornerOf(number, 0), address + (number * ChunkBytes), ChunkBytes, 0);
        }
    }

    private IEnumerable<Chunk> InArray(IEnumerable<(long Number, Cursor Entry)> entries, int slowestAxis)
    {
        foreach (var (number, entry) in entries)
        {
            if (entry.OptionalAddress() is long address)
            {
                yield return Stored(CornerOf(number, slowestAxis), address, entry);
            }
        }
    }

    // This index has no checksum, but most damage to a chunk's place puts it out of order.
    private IEnumerable<Chunk> InOldTree(long root)
    {
        long[] last = [];
        foreach (var (key, address) in new OldTree(_file, 16 + (8 * Shape.Length)).Entries(root))
        {
            var (length, skipped) = (key.Number(4), key.Number(4));
            long[] corner = [.. Shape.Select(_ => key.Number(8))];
            last = corner.SequenceCompareTo(last) > 0 ? corner : throw Damage.Because("a chunk is out of place");
            yield return new Chunk(corner, address, length, skipped);
        }
    }

    private Chunk InNewTree(Cursor record)
    {
        long address = record.Address();
        var packing = record.Part(record.Left - (8 * Shape.Length));
        return Stored([.. ChunkShape.Select(length => checked(record.Number(8) * length))], address, packing);
    }

    // With filters an entry goes on with the chunk's length, in as many bytes as there are, and the filters skipped.
    private Chunk Stored(long[] corner, long address, Cursor packing) =>
        packing.Left == 0
            ? new Chunk(corner, address, ChunkBytes, 0)
            : new Chunk(corner, address, packing.Number(packing.Left - 4), packing.Number(4));
}
