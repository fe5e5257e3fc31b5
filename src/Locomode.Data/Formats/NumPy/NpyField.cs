using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.NumPy;

/// <summary>The type of an array's values, or of one field of its records.</summary>
/// <param name="Name">Empty for padding.</param>
/// <param name="Type">As NumPy writes it: the byte order, the kind, the size and for times the unit.</param>
/// <param name="Shape">Of the array that the field is in each record.</param>
internal sealed partial record NpyField(string Name, string Type, int[] Shape)
{
    private readonly Match _parts = Parts().Match(Type) is { Success: true } parts
        ? parts
        : throw Damage.Because("its type is none that NumPy writes");

    public bool IsPickled => Kind == 'O';

    public int Bytes => int.Parse($"0{_parts.Groups["size"]}", CultureInfo.InvariantCulture) * (Kind == 'U' ? 4 : 1);

    private char Kind => _parts.Groups["kind"].Value[0];

    /// <summary>The array with this field's values, which start at an offset in each record.</summary>
    public NamedArray In(NamedArray array, byte[] bytes, int offset, int recordBytes)
    {
        int size = Bytes;
        int width = (int)Allowance.Count(Shape);
        bool bigEndian = Type[0] == '>';
        var number = new NumberType(
            Kind is 'M' or 'm' ? 'i'
                : Kind == 'b' ? 'u'
                : Kind,
            size,
            bigEndian
        );
        var encoding = Kind == 'U' ? new UTF32Encoding(bigEndian, byteOrderMark: false) : Encoding.UTF8;
        if (Kind is 'U' or 'S')
        {
            return array with { Text = index => encoding.GetString(bytes, Place(index), size).TrimEnd('\0') };
        }

        if (!number.IsKnown)
        {
            return array with { Unreadable = Kind == 'c' ? "complex numbers" : $"values of type {Type}" };
        }

        var read =
            width == 1 ? number.In(bytes, offset, recordBytes) : index => number.Read(bytes.AsSpan(Place(index)));
        string multiple = _parts.Groups["multiple"].Value;
        double perS = TicksPerSecond() / (multiple.Length == 0 ? 1 : int.Parse(multiple, CultureInfo.InvariantCulture));
        if (Kind is 'M' or 'm' && !double.IsFinite(perS))
        {
            return array with { Unreadable = $"times of type {Type}" };
        }
        return Kind is 'M' or 'm'
            ? array with
            {
                Number = index => read(index) is > long.MinValue and var ticks ? ticks / perS : double.NaN,
                Unit = "s",
            }
            : array with
            {
                Number = read,
            };

        int Place(int index) => offset + (index / width * recordBytes) + (index % width * size);
    }

    private double TicksPerSecond() =>
        _parts.Groups["unit"].Value switch
        {
            "W" => 1 / 604_800.0,
            "D" => 1 / 86_400.0,
            "h" => 1 / 3600.0,
            "m" => 1 / 60.0,
            "ms" => 1e3,
            "us" => 1e6,
            "ns" => 1e9,
            "ps" => 1e12,
            "s" or "" => 1,
            _ => double.NaN,
        };

    [GeneratedRegex(@"^[<>|=]?(?<kind>[A-Za-z])(?<size>[0-9]{0,6})(\[(?<multiple>[0-9]{0,9})(?<unit>[A-Za-z]+)\])?$")]
    private static partial Regex Parts();
}
