using System.Text;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>A struct of Parquet's metadata, in Thrift's compact protocol. Its fields are known by number.</summary>
internal sealed class ThriftStruct
{
    // What a struct and a value cost in memory.
    private const int StructBytes = 128;
    private const int ValueBytes = 48;

    private readonly List<(long Id, object Value)> _fields = [];

    public ThriftStruct(Stream stream, Allowance allowance, int depth = 0)
    {
        allowance.Take(1, StructBytes);
        long id = 0;
        for (int head = stream.Byte(); head != 0; head = stream.Byte())
        {
            id = head >> 4 == 0 ? stream.ZigZag() : id + (head >> 4);
            var type = (CompactType)(head & 15);
            allowance.Take(1, ValueBytes);
            _fields.Add(
                type switch
                {
                    CompactType.True => (id, 1L),
                    CompactType.False => (id, 0L),
                    _ => (id, Value(type, stream, allowance, depth + 1)),
                }
            );
        }
    }

    private enum CompactType
    {
        True = 1,
        False,
        Byte,
        I16,
        I32,
        I64,
        Double,
        Binary,
        List,
        Set,
        Struct = 12,
    }

    /// <summary>In a union, the number of the one field that it has.</summary>
    public long? Choice => _fields is [var only] ? only.Id : null;

    /// <summary>A number that must be there. A boolean is 1 or 0.</summary>
    public long this[int id] => Number(id) ?? throw Incomplete();

    public long? Number(int id) => Find(id) as long?;

    public string? Text(int id) => Find(id) is byte[] bytes ? Encoding.UTF8.GetString(bytes) : null;

    public ThriftStruct? Optional(int id) => Find(id) as ThriftStruct;

    public ThriftStruct Required(int id) => Optional(id) ?? throw Incomplete();

    public ThriftStruct[] List(int id) => [.. (Find(id) as List<object> ?? []).OfType<ThriftStruct>()];

    private static Exception Incomplete() => Damage.Because("its metadata lacks a required field");

    private static object Value(CompactType type, Stream stream, Allowance allowance, int depth)
    {
        allowance.CheckDepth(depth);
        return type switch
        {
            CompactType.True or CompactType.False or CompactType.Byte => (long)stream.Byte(),
            CompactType.I16 or CompactType.I32 or CompactType.I64 => stream.ZigZag(),
            CompactType.Double => allowance.Read(stream, 8),
            CompactType.Binary => allowance.Read(stream, Size(stream, stream.Varint())),
            CompactType.List or CompactType.Set => Items(stream, allowance, depth),
            CompactType.Struct => new ThriftStruct(stream, allowance, depth),
            _ => throw Damage.Because("its metadata cannot be read"),
        };
    }

    private static List<object> Items(Stream stream, Allowance allowance, int depth)
    {
        int head = stream.Byte();
        long count = Size(stream, head >> 4 == 15 ? stream.Varint() : head >> 4);
        List<object> items = [];
        for (int left = allowance.Take(count, ValueBytes); left > 0; left--)
        {
            items.Add(Value((CompactType)(head & 15), stream, allowance, depth + 1));
        }

        return items;
    }

    private static long Size(Stream stream, long stated) =>
        stated >= 0 && stated <= stream.Left() ? stated : throw Damage.Because("a size is larger than the file");

    private object? Find(int id) => _fields.Find(field => field.Id == id).Value;
}
