using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>An open HDF5 file. Each use of the library goes through here, which bounds its work and memory.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The source file owns the stream.")]
internal sealed class Hdf5File
{
    // What finding a chunk is charged, however small it is.
    private const int ChunkBytes = 128;

    private readonly SourceFile _file;
    private readonly string _format;
    private readonly WatchedStream _stream;

    static Hdf5File()
    {
        H5Filter.Register(new BoundedDeflate());
        H5Filter.Register(new Lzf());
    }

    public Hdf5File(SourceFile file, string format)
    {
        _file = file;
        _format = format;
        _stream = new WatchedStream(file.Seekable()) { AfterMark = GlobalHeap.CheckAfter };
        CheckLength();
        Root = file.Keep(Guarded(() => H5File.Open(_stream, leaveOpen: true)));
    }

    public NativeFile Root { get; }

    public Allowance Allowance => _file.Allowance;

    public static int[] Shape(IH5Dataspace space) =>
        space.Type == H5DataspaceType.Null
            ? [0]
            : [.. space.Dimensions.Select(length => (int)Math.Min(length, int.MaxValue))];

    /// <summary>How numbers of this type are stored; null if it is not a number.</summary>
    public static NumberType? NumberTypeOf(IH5DataType type)
    {
        bool bigEndian = Hdf5Internals.IsBigEndian(type);
        NumberType? number = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => new('f', type.Size, bigEndian),
            H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, bigEndian),
            H5DataTypeClass.BitField => new('u', type.Size, bigEndian),
            H5DataTypeClass.Enumerated => NumberTypeOf(type.Enumeration.BaseType),
            _ => null,
        };
        return number is { IsKnown: true } ? number : null;
    }

    public T Guarded<T>(Func<T> read)
    {
        _stream.Renew();
        return Damage.Reported(_file.Path, _format, read);
    }

    public IH5Object[] Children(IH5Group group) => Guarded(() => group.Children().Take(Limits.Arrays + 1).ToArray());

    public IH5Attribute[] Attributes(IH5Object owner) =>
        Guarded(() => owner.Attributes().Take(Limits.Arrays + 1).ToArray());

    /// <summary>A data set's values as they are stored.</summary>
    public byte[] Bytes(IH5Dataset dataset) =>
        Guarded(() =>
        {
            double length = (double)Charge(dataset) * dataset.Type.Size;
            byte[] bytes =
                length == 0 ? []
                : dataset.Layout.Class == H5DataLayoutClass.Chunked ? Chunks((NativeDataset)dataset)
                : dataset.Read<byte[]>();
            return bytes.Length == length ? bytes : throw Damage.Because($"'{dataset.Name}' is not as long as it says");
        });

    /// <summary>
    /// An attribute's numbers as they are stored. The library gives them only in a type of their own size.
    /// </summary>
    public byte[] Bytes(IH5Attribute attribute) =>
        attribute.Type.Size switch
        {
            1 => Read<byte>(attribute),
            2 => [.. MemoryMarshal.AsBytes(Read<ushort>(attribute).AsSpan())],
            4 => [.. MemoryMarshal.AsBytes(Read<uint>(attribute).AsSpan())],
            _ => [.. MemoryMarshal.AsBytes(Read<ulong>(attribute).AsSpan())],
        };

    /// <summary>For references and for text of any length, whose stored bytes only point elsewhere.</summary>
    public T[] Read<T>(IH5Dataset dataset) =>
        Guarded(() =>
        {
            int count = Charge(dataset);
            _stream.Renew(pieces: count);
            return count == 0 ? [] : dataset.Read<T[]>();
        });

    public T[] Read<T>(IH5Attribute attribute) =>
        Guarded(() =>
            Allowance.Take(Allowance.Count(Shape(attribute.Space)), attribute.Type.Size) == 0
                ? []
                : attribute.Read<T[]>()
        );

    // Returns the number of values.
    private int Charge(IH5Dataset dataset)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            var chunk = dataset.Layout.Chunks.Take(dataset.Space.Rank);
            Allowance.Take(chunk.Aggregate(1.0, (count, length) => count * length), dataset.Type.Size);
        }

        return Allowance.Take(Allowance.Count(Shape(dataset.Space)), dataset.Type.Size);
    }

    private byte[] Chunks(NativeDataset dataset)
    {
        var gatherer = new ChunkGatherer(dataset, () => _stream.Renew());
        Allowance.Take(Allowance.Count(gatherer.Grid), ChunkBytes);
        return gatherer.Read();
    }

    // The superblock states where the file ends. Data past a cut would otherwise be missed only when it is needed.
    private void CheckLength()
    {
        int origin = Hdf5Format.Origin(_file);
        var block = _file.Start.AsSpan(origin);
        if (block.Length < 64)
        {
            throw new EndOfStreamException();
        }

        var address = new NumberType('u', block[block[8] < 2 ? 13 : 9]);
        int addresses = block[8] switch
        {
            0 => 24,
            1 => 28,
            _ => 12,
        };
        if (address.IsKnown && address.Read(block[(addresses + (2 * address.Bytes))..]) > _stream.Length)
        {
            throw new EndOfStreamException();
        }
    }
}
