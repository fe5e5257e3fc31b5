using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>How a dataset's values are kept: in its header, in one piece, or in chunks.</summary>
internal sealed class DataLayout
{
    private readonly Hdf5File _file;
    private readonly string _name;
    private readonly ObjectHeader _header;
    private readonly Cursor _layout;
    private readonly int _version;
    private readonly LayoutClass _class;

    // Only layouts of versions 1 and 2 state it before their class.
    private readonly int _oldAxes;

    public DataLayout(Hdf5File file, string name, ObjectHeader header)
    {
        _file = file;
        _name = name;
        _header = header;
        Space = Dataspace.Read(Required(MessageType.Dataspace), file.Allowance);
        Type = Datatype.Read(Required(MessageType.Datatype), file.Allowance);
        _layout = Required(MessageType.Layout);
        _version = _layout.Byte();
        _oldAxes = _version < 3 ? _layout.Byte() : 0;
        _class = (LayoutClass)_layout.Byte();
        _layout.Skip(_version < 3 ? 5 : 0);
    }

    private enum LayoutClass
    {
        Compact,
        Contiguous,
        Chunked,
        Virtual,
    }

    public Dataspace Space { get; }

    public Datatype Type { get; }

    public bool IsElsewhere => _class == LayoutClass.Virtual || _header.Has(MessageType.ExternalFiles);

    private double Length => Allowance.Count(Space.Shape) * Type.Size;

    /// <summary>All the values. It is called once.</summary>
    public byte[] Read(ChunkReader chunks)
    {
        if (Length == 0)
        {
            return [];
        }

        switch (_class)
        {
            case LayoutClass.Compact:
                long length = _version < 3 ? _layout.Skip(4 * _oldAxes).Number(4) : _layout.Word();
                return _layout.Take(AsLong(length)).ToArray();
            case LayoutClass.Contiguous:
                return _layout.OptionalAddress() is long address
                    ? _file.Bytes(address, _version < 3 ? Length : AsLong(_layout.Length()))
                    : Unwritten();
            case LayoutClass.Chunked:
                var index = new ChunkIndex(_file, Space, Type.Size, _layout, _version, _oldAxes);
                var filters = new FilterPipeline(_file, _name, _header.Find(MessageType.FilterPipeline));
                byte[] values = Unwritten();
                chunks.Read(index, filters, values);
                return values;
            default:
                throw Damage.Because($"'{_name}' is stored in no known way");
        }
    }

    private Cursor Required(MessageType type) =>
        _header.Find(type) ?? throw Damage.Because($"'{_name}' lacks a part of its description");

    private long AsLong(long stated) =>
        stated == Length ? stated : throw Damage.Because($"'{_name}' is not as long as it says");

    // What was never written has the fill value, or else zero, as in HDF5's own library.
    private byte[] Unwritten()
    {
        byte[] values = new byte[_file.Allowance.Take(Length, 1)];
        var fill = FillValue().Span;
        if (fill.Length == Type.Size && fill.ContainsAnyExcept((byte)0))
        {
            for (int at = 0; at < values.Length; at += fill.Length)
            {
                fill.CopyTo(values.AsSpan(at));
            }
        }

        return values;
    }

    private ReadOnlyMemory<byte> FillValue()
    {
        var message = _header.Find(MessageType.FillValue);
        if (message is null)
        {
            message = _header.Find(MessageType.OldFillValue);
            return message?.Take(message.Number(4)) ?? default;
        }

        bool isDefined = message.Byte() < 3 ? message.Skip(2).Byte() != 0 : (message.Byte() & 0x20) != 0;
        return isDefined && message.Number(4) == Type.Size ? message.Take(Type.Size) : default;
    }
}
