using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

internal enum DataKind
{
    Other,
    Number,
    Text,
    VariableText,
    Reference,
    Compound,
    Array,
}

/// <summary>The type of a value, and its size in bytes.</summary>
internal sealed record Datatype(DataKind Kind, int Size)
{
    // What a type or a name within another type costs in memory.
    private const int PartBytes = 64;

    private enum TypeClass
    {
        FixedPoint,
        FloatingPoint,
        Time,
        String,
        BitField,
        Opaque,
        Compound,
        Reference,
        Enumerated,
        VariableLength,
        Array,
        Complex,
    }

    public NumberType Number { get; private init; }

    /// <summary>What each number stands for, in an enumeration.</summary>
    public Dictionary<double, string>? Names { get; private init; }

    /// <summary>A compound type's members, each with its offset.</summary>
    public (string Name, int Offset, Datatype Type)[] Fields { get; private init; } = [];

    /// <summary>The type of an array's items.</summary>
    public Datatype? Item { get; private init; }

    /// <summary>As h5py and MATLAB store complex numbers.</summary>
    public bool IsComplex => Fields is [("r" or "real", _, _), ("i" or "imag", _, _)];

    public static Datatype Read(Cursor message, Allowance allowance, int depth = 0)
    {
        allowance.CheckDepth(depth);
        allowance.Take(1, PartBytes);
        int head = message.Byte();
        int version = head >> 4;
        int bits = (int)message.Number(3);
        int size = message.Number(4) is > 0 and <= int.MaxValue and var stated
            ? (int)stated
            : throw Damage.Because("a type has no sensible size");
        var other = new Datatype(DataKind.Other, size);
        switch ((TypeClass)(head & 15))
        {
            case TypeClass.FixedPoint or TypeClass.BitField:
                return Integer(message, bits, size) ?? other;
            case TypeClass.FloatingPoint:
                return Float(message, bits, size) ?? other;
            case TypeClass.String:
                return new Datatype(DataKind.Text, size);
            case TypeClass.Reference:
                return (bits & 15) == 0 ? new Datatype(DataKind.Reference, size) : other;
            case TypeClass.Compound:
                return Compound(message, version, bits & 0xFFFF, size, Inner);
            case TypeClass.Enumerated:
                allowance.Take(bits & 0xFFFF, PartBytes);
                return Enumeration(message, version, bits & 0xFFFF, Fitting(Inner(), size));
            case TypeClass.VariableLength:
                // MATLAB keeps the names of a struct's fields as lists of single letters.
                bool isText = Inner() is { Kind: DataKind.Text, Size: 1 } || (bits & 15) == 1;
                return isText ? new Datatype(DataKind.VariableText, size) : other;
            case TypeClass.Array:
                int rank = message.Byte();
                message.Skip(version < 3 ? 3 + (8 * rank) : 4 * rank);
                return ArrayOf(Inner(), size);
            case TypeClass.Complex:
                Inner();
                return other;
            case TypeClass.Time:
                message.Skip(2);
                return other;
            case TypeClass.Opaque:
                message.Skip(bits & 0xFF);
                return other;
            default:
                throw Damage.Because("a type is of no known class");
        }

        Datatype Inner() => Read(message, allowance, depth + 1);
    }

    private static Datatype Fitting(Datatype type, int size) =>
        type.Size == size ? type : throw Damage.Because("a type has two sizes");

    private static Datatype? Of(NumberType number) =>
        number.IsKnown ? new Datatype(DataKind.Number, number.Bytes) { Number = number } : null;

    private static Datatype? Integer(Cursor message, int bits, int size)
    {
        bool isSigned = (bits & 8) != 0;
        var (offset, precision) = (message.Word(), message.Word());
        bool isPlain = offset == 0 && (precision == 8L * size || !isSigned);
        return isPlain ? Of(new NumberType(isSigned ? 'i' : 'u', size, (bits & 1) != 0)) : null;
    }

    // Only the layouts of IEEE 754, which the length of the mantissa tells from others of their size.
    private static Datatype? Float(Cursor message, int bits, int size)
    {
        const int VaxOrder = 0x40;
        int mantissaBits = message.Part(12).Skip(7).Byte();
        bool isPlain = (size, mantissaBits) is (2, 10) or (4, 23) or (8, 52) && (bits & VaxOrder) == 0;
        return isPlain ? Of(new NumberType('f', size, (bits & 1) != 0)) : null;
    }

    private static Datatype ArrayOf(Datatype item, int size) =>
        size % item.Size == 0
            ? new Datatype(DataKind.Array, size) { Item = item.Item ?? item }
            : throw Damage.Because("a type has two sizes");

    private static Datatype Enumeration(Cursor message, int version, int count, Datatype number)
    {
        string[] names = [.. Enumerable.Range(0, count).Select(_ => message.Name(version < 3 ? 8 : 1))];
        var values = message.Part((long)count * number.Size);
        if (number.Kind != DataKind.Number)
        {
            return new Datatype(DataKind.Other, number.Size);
        }

        Dictionary<double, string> byValue = [];
        foreach (string name in names)
        {
            byValue.TryAdd(number.Number.Read(values.Take(number.Size).Span), name);
        }

        return number with
        {
            Names = byValue,
        };
    }

    private static Datatype Compound(Cursor message, int version, int count, int size, Func<Datatype> readType)
    {
        List<(string, int, Datatype)> fields = [];
        while (fields.Count < count)
        {
            string name = message.Name(version < 3 ? 8 : 1);
            long offset = message.Number(version < 3 ? 4 : Cursor.BytesFor(size));
            double items = version == 1 ? OldFieldItems(message.Part(28)) : 1;
            var type = readType();
            if (items < 1 || offset + (items * type.Size) > size)
            {
                throw Damage.Because($"the member '{name}' lies outside its compound type");
            }

            fields.Add((name, (int)offset, items == 1 ? type : ArrayOf(type, (int)items * type.Size)));
        }

        return new Datatype(DataKind.Compound, size) { Fields = [.. fields] };
    }

    // Before there was a type for arrays, a field had up to four axes of its own.
    private static double OldFieldItems(Cursor axes)
    {
        int rank = axes.Byte();
        axes.Skip(11);
        return Enumerable.Range(0, rank).Aggregate(1.0, (items, _) => items * axes.Number(4));
    }
}
