using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>A chunk that has been written.</summary>
/// <param name="Offsets">The place of its first value along each axis.</param>
/// <param name="Address">Where it is stored.</param>
/// <param name="Length">Its bytes there.</param>
/// <param name="FilterMask">A bit for each filter that was not applied to it.</param>
internal readonly record struct Chunk(long[] Offsets, long Address, long Length, long FilterMask);

/// <summary>Finds a dataset's chunks, in whichever of the six kinds of index it has.</summary>
internal sealed class ChunkIndex
{
    private const int DontFilterPartialBoundChunks = 1;
    private const int SingleIndexWithFilter = 2;

    private readonly Hdf5File _file;
    private readonly long?[] _maxShape;
    private readonly Kind _kind = Kind.BTreeV1;
    private readonly int _flags;
    private readonly long? _address;
    private readonly (long Length, long FilterMask) _single;

    /// <param name="file">The file.</param>
    /// <param name="space">The dataset's shape.</param>
    /// <param name="valueBytes">The size of one value.</param>
    /// <param name="layout">The layout message, after its class.</param>
    /// <param name="version">That message's version.</param>
    /// <param name="oldAxes">The number of axes, if it stood before the class.</param>
    public ChunkIndex(Hdf5File file, Dataspace space, int valueBytes, Cursor layout, int version, int oldAxes)
    {
        _file = file;
        _maxShape = space.MaxShape;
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
            bool isFiltered = _kind == Kind.SingleChunk && (_flags & SingleIndexWithFilter) != 0;
            _single = isFiltered ? (layout.Length(), layout.Number(4)) : (ChunkBytes, 0);
            _address = layout.Skip(ParameterBytes(_kind)).OptionalAddress();
        }
    }

    private enum Kind
    {
        BTreeV1,
        SingleChunk,
        Implicit,
        FixedArray,
        ExtensibleArray,
        BTreeV2,
    }

    public int[] Shape { get; }

    public int[] ChunkShape { get; }

    public int ValueBytes { get; }

    public int ChunkBytes { get; }

    /// <summary>Whether chunks that reach past the dataset's edge are stored without its filters.</summary>
    public bool HasPlainEdges => (_flags & DontFilterPartialBoundChunks) != 0;

    public IEnumerable<Chunk> Chunks()
    {
        if (_address is not long address)
        {
            return [];
        }

        return _kind switch
        {
            Kind.BTreeV1 => InBTreeV1(address),
            Kind.SingleChunk => [new Chunk(new long[Shape.Length], address, _single.Length, _single.FilterMask)],
            Kind.Implicit => Implicit(address),
            Kind.FixedArray => InArray(ChunkArrays.Fixed(_file, address), slowestAxis: 0),
            Kind.ExtensibleArray => InArray(ChunkArrays.Extensible(_file, address), Array.IndexOf(_maxShape, null)),
            _ => new BTreeV2(_file, address).Records().Select(InBTreeV2),
        };
    }

    // Each index repeats its settings in its own header.
    private static int ParameterBytes(Kind kind) =>
        kind switch
        {
            Kind.SingleChunk or Kind.Implicit => 0,
            Kind.FixedArray => 1,
            Kind.ExtensibleArray => 5,
            Kind.BTreeV2 => 6,
            _ => throw Damage.Because("an index of chunks is of no known kind"),
        };

    // Chunks are numbered over the largest shape that the dataset may grow to.
    private long MostChunks(int axis) => (((_maxShape[axis] ?? Shape[axis]) - 1) / ChunkShape[axis]) + 1;

    private long[] OffsetsOf(long number, int slowestAxis)
    {
        long[] offsets = new long[Shape.Length];
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            if (axis != slowestAxis)
            {
                offsets[axis] = number % MostChunks(axis) * ChunkShape[axis];
                number /= MostChunks(axis);
            }
        }

        offsets[slowestAxis] = checked(number * ChunkShape[slowestAxis]);
        return offsets;
    }

    private IEnumerable<Chunk> Implicit(long address)
    {
        double count = Enumerable.Range(0, Shape.Length).Aggregate(1.0, (all, axis) => all * MostChunks(axis));
        for (long number = 0; number < count; number++)
        {
            yield return new Chunk(OffsetsOf(number, 0), address + (number * ChunkBytes), ChunkBytes, 0);
        }
    }

    private IEnumerable<Chunk> InArray(IEnumerable<(long Number, Cursor Entry)> entries, int slowestAxis)
    {
        foreach (var (number, entry) in entries)
        {
            if (entry.OptionalAddress() is long address)
            {
                yield return Stored(OffsetsOf(number, slowestAxis), address, entry);
            }
        }
    }

    // This index has no checksum, but most damage to a chunk's place puts it out of order.
    private IEnumerable<Chunk> InBTreeV1(long root)
    {
        long[] last = [];
        foreach (var (key, address) in new BTreeV1(_file, 16 + (8 * Shape.Length)).Entries(root))
        {
            var (length, filterMask) = (key.Number(4), key.Number(4));
            long[] offsets = [.. Shape.Select(_ => key.Number(8))];
            last = offsets.SequenceCompareTo(last) > 0 ? offsets : throw Damage.Because("a chunk is out of place");
            yield return new Chunk(offsets, address, length, filterMask);
        }
    }

    private Chunk InBTreeV2(Cursor record)
    {
        long address = record.Address();
        var filtered = record.Part(record.Left - (8 * Shape.Length));
        return Stored([.. ChunkShape.Select(length => checked(record.Number(8) * length))], address, filtered);
    }

    // With filters an entry goes on with the chunk's length, in as many bytes as there are, and the filters skipped.
    private Chunk Stored(long[] offsets, long address, Cursor filtered) =>
        filtered.Left == 0
            ? new Chunk(offsets, address, ChunkBytes, 0)
            : new Chunk(offsets, address, filtered.Number(filtered.Left - 4), filtered.Number(4));
}
