using System.IO.Compression;
using System.Text;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Matlab;

/// <summary>Reads the elements of a Level 5 MAT-file, as MathWorks' "MAT-File Format" describes them.</summary>
internal sealed class Mat5Reader(Stream stream, bool bigEndian, Allowance allowance)
{
    private const int HeaderBytes = 128;
    private const int TagBytes = 8;
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int ComplexFlag = 0x800;

    // What a value costs in memory beyond its data.
    private const int ValueBytes = 32;

    private readonly NumberType _word = new('u', 4, bigEndian);
    private readonly byte[] _scratch = new byte[256];
    private long _position;
    private MatTexts? _lastText;

    // The specification's miINT8 and so on.
    private enum ElementType
    {
        Int8 = 1,
        UInt8,
        Int16,
        UInt16,
        Int32,
        UInt32,
        Single,
        Double = 9,
        Int64 = 12,
        UInt64,
        Utf16 = 17,
        Utf32,
    }

    private enum ArrayClass
    {
        Cell = 1,
        Struct = 2,
        Object = 3,
        Char = 4,
        Sparse = 5,
        Double = 6,
        UInt32 = 13,
        UInt64 = 15,
        Opaque = 17,
    }

    public static MatWorkspace Read(Stream file, Allowance allowance)
    {
        byte[] header = allowance.Read(file, HeaderBytes);
        if (header.AsSpan().StartsWith("MATLAB 7.3"u8))
        {
            throw new EndOfStreamException();
        }

        bool bigEndian = header[^2] == 'M';
        var variables = Variables(file, bigEndian, allowance);

        // The objects' contents are a MAT-file of their own, in the bytes of a variable that has no name.
        MatCells? objects = null;
        if (variables.Find(variable => variable.Name.Length == 0).Value is MatNumbers { Bytes: { } bytes })
        {
            var inner = new MemoryStream(bytes()) { Position = TagBytes };
            objects = (Variables(inner, bigEndian, allowance).FirstOrDefault().Value as MatStruct)?["MCOS"] as MatCells;
        }

        return new MatWorkspace(MatStruct.Of(variables.Where(variable => variable.Name.Length > 0)), objects);
    }

    private static List<(string Name, MatValue Value)> Variables(Stream file, bool bigEndian, Allowance allowance)
    {
        List<(string Name, MatValue Value)> variables = [];
        while (file.Position < file.Length)
        {
            allowance.Enter([]);
            var reader = new Mat5Reader(file, bigEndian, allowance);
            var (type, length) = (reader.Word(), reader.Word());
            long end = file.Position + length;
            if (end > file.Length)
            {
                throw new EndOfStreamException();
            }

            if (type == Compressed)
            {
                using var decompressed = new BufferedStream(
                    new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true)
                );
                variables.Add(new Mat5Reader(decompressed, bigEndian, allowance).NamedValue(0));

                // Reading to the end has the checksum checked.
                _ = decompressed.ReadAtLeast(new byte[2 * TagBytes], 2 * TagBytes, throwOnEndOfStream: false);
            }
            else if (type == Matrix)
            {
                variables.Add(reader.Body(length, 0));
            }
            else if (type != 0 || length != 0)
            {
                throw Damage.Because("it holds something that is not a variable");
            }

            file.Position = end;
        }

        return variables;
    }

    private (string Name, MatValue Value) NamedValue(int depth) =>
        Word() == Matrix ? Body(Word(), depth) : throw Damage.Because("an array is not where it should be");

    private (string Name, MatValue Value) Body(long length, int depth)
    {
        allowance.CheckDepth(depth);
        if (length == 0)
        {
            return ("", MatValue.Empty);
        }

        long end = _position + length;
        int flags = (int)(long)_word.Read(Element().Bytes);
        var kind = (ArrayClass)(flags & 0xFF);
        int[] shape = kind == ArrayClass.Opaque ? [1, 1] : Integers();
        string name = Encoding.UTF8.GetString(Element().Bytes);
        var value = kind switch
        {
            ArrayClass.Cell => new MatCells(shape, Values(Allowance.Count(shape), end, depth)),
            ArrayClass.Struct => Struct(shape, end, depth),
            ArrayClass.Char => Characters(shape, end),
            >= ArrayClass.Double and <= ArrayClass.UInt64 => Numbers(shape, end) with
            {
                IsUInt32 = kind == ArrayClass.UInt32,
                IsComplex = (flags & ComplexFlag) != 0,
            },
            ArrayClass.Opaque => Opaque(depth),
            ArrayClass.Sparse => new MatUnreadable(shape, "a sparse matrix"),
            _ => new MatUnreadable(shape, kind == ArrayClass.Object ? "an object" : "a function"),
        };

        // Octave overstates the length of some arrays of text, so only what is known to be unread is skipped.
        if (value is MatUnreadable or MatNumbers { IsComplex: true })
        {
            Skip(allowance.Take(end - _position, 1));
        }

        return (name, value);
    }

    private List<MatValue> Values(double count, long end, int depth)
    {
        if (count * TagBytes > end - _position)
        {
            throw Damage.Because("an array has more elements than bytes");
        }

        List<MatValue> values = [];
        for (int left = allowance.Take(count, ValueBytes); left > 0; left--)
        {
            values.Add(NamedValue(depth + 1).Value);
        }

        return values;
    }

    private MatStruct Struct(int[] shape, long end, int depth)
    {
        int nameBytes = Math.Max(1, Integers()[0]);
        byte[] listed = Element().Bytes;
        allowance.Take(listed.Length / nameBytes, ValueBytes);
        string[] names = [.. listed.Chunk(nameBytes).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0])];
        var values = Values(Allowance.Count(shape) * names.Length, end, depth);
        return new MatStruct(shape, [.. names.Select((name, field) => (name, OfField(field)))]);

        IReadOnlyList<MatValue> OfField(int field) =>
            [
                .. Enumerable
                    .Range(0, values.Count / names.Length)
                    .Select(element => values[(element * names.Length) + field]),
            ];
    }

    // After the kind of object and its class comes what stands for it: numbers that point into the objects' cells.
    private MatValue Opaque(int depth)
    {
        string system = Encoding.UTF8.GetString(Element().Bytes);
        string type = Encoding.UTF8.GetString(Element().Bytes);
        var value = NamedValue(depth + 1).Value;
        return system == "MCOS" && value is not MatStruct
            ? value
            : new MatUnreadable([1, 1], $"an object of class {type}");
    }

    private MatTexts Characters(int[] shape, long end)
    {
        var (type, bytes) = _position < end ? Element() : (1, []);
        var encoding = (ElementType)type switch
        {
            ElementType.Int16 or ElementType.UInt16 or ElementType.Utf16 => bigEndian
                ? Encoding.BigEndianUnicode
                : Encoding.Unicode,
            ElementType.Int32 or ElementType.UInt32 or ElementType.Utf32 => new UTF32Encoding(
                bigEndian,
                byteOrderMark: false
            ),
            _ => SharedTexts.EncodingOf(bytes),
        };
        var text = MatTexts.OfCharacters(shape, encoding.GetString(bytes));

        // A column of labels is mostly the same word over and over.
        return _lastText = text.Line is string line && line == _lastText?.Line ? _lastText : text;
    }

    // MATLAB stores numbers in the smallest type that holds them, whatever their class.
    private MatNumbers Numbers(int[] shape, long end)
    {
        var (code, bytes) = _position < end ? Element() : (1, []);
        var type = TypeOf(code);
        return bytes.Length == Allowance.Count(shape) * type.Bytes
            ? new MatNumbers(shape, type.In(bytes)) { Bytes = () => bytes }
            : throw Damage.Because("an array is not as long as it says");
    }

    private NumberType TypeOf(long code) =>
        (ElementType)code switch
        {
            >= ElementType.Int8 and <= ElementType.UInt32 => new(
                code % 2 == 1 ? 'i' : 'u',
                1 << (int)((code - 1) / 2),
                bigEndian
            ),
            ElementType.Single => new('f', 4, bigEndian),
            ElementType.Double => new('f', 8, bigEndian),
            ElementType.Int64 => new('i', 8, bigEndian),
            ElementType.UInt64 => new('u', 8, bigEndian),
            _ => throw Damage.Because("an array's numbers are of no known type"),
        };

    private int[] Integers()
    {
        var (code, bytes) = Element();
        var type = TypeOf(code);
        allowance.CheckDepth(bytes.Length / type.Bytes);
        return [.. Enumerable.Range(0, bytes.Length / type.Bytes).Select(type.In(bytes)).Select(value => (int)value)];
    }

    // Up to four bytes of data share their tag's eight, and their length is then in the upper half of the type.
    private (long Type, byte[] Bytes) Element()
    {
        long type = Word();
        bool isSmall = type >> 16 != 0;
        long length = isSmall ? type >> 16 : Word();
        byte[] bytes =
            isSmall && length > 4 ? throw Damage.Because("an element has no type") : allowance.Read(stream, length);
        _position += length;
        Skip((int)(isSmall ? 4 - length : -length & 7));
        return (type & 0xFFFF, bytes);
    }

    private long Word()
    {
        stream.ReadExactly(_scratch, 0, 4);
        _position += 4;
        return (long)_word.Read(_scratch);
    }

    private void Skip(int bytes)
    {
        _position += bytes;
        for (; bytes > 0; bytes -= _scratch.Length)
        {
            stream.ReadExactly(_scratch, 0, Math.Min(bytes, _scratch.Length));
        }
    }
}
