using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.NumPy;

/// <summary>Reads the .npy format. An array of Python objects is a pickle, and is never opened.</summary>
internal static partial class NpyArray
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The array, or one for each field of an array of records.</summary>
    public static List<NamedArray> Read(Stream stream, string[] path, Allowance allowance)
    {
        string header = ReadHeader(stream, allowance);
        var (shapeText, descr) = (ShapeKey().Match(header), DescrKey().Match(header));
        if (!shapeText.Success || !descr.Success)
        {
            throw Damage.Because("its header does not describe an array");
        }

        int[] shape = Lengths(shapeText.Groups[1].Value);
        var array = new NamedArray(path, shape) { IsColumnMajor = FortranOrder().IsMatch(header) };
        bool isRecords = !descr.Groups["type"].Success;
        NpyField[] fields = isRecords
            ? Fields(descr.Groups["fields"].Value)
            : [new("", descr.Groups["type"].Value, [])];
        if (fields.Any(field => field.IsPickled))
        {
            return [array with { Unreadable = "pickled Python objects, which are never opened" }];
        }

        if (fields.Length == 0)
        {
            return [array with { Unreadable = "nested structured types" }];
        }

        double recordBytes = fields.Sum(field => field.Bytes * Allowance.Count(field.Shape));
        byte[] bytes = allowance.Read(
            stream,
            array.Count,
            recordBytes is > 0 and < Limits.LineBytes
                ? (int)recordBytes
                : throw Damage.Because("its type has no sensible size")
        );
        if (!isRecords)
        {
            return [fields[0].In(array, bytes, 0, (int)recordBytes)];
        }

        List<NamedArray> arrays = [];
        int offset = 0;
        foreach (var field in fields)
        {
            allowance.Enter([.. path, field.Name]);
            var member = new NamedArray([.. path, field.Name], [.. shape, .. field.Shape])
            {
                IsInTable = shape is [> 1],
            };
            arrays.AddRange(field.Name.Length == 0 ? [] : [field.In(member, bytes, offset, (int)recordBytes)]);
            offset += field.Bytes * (int)Allowance.Count(field.Shape);
        }

        return arrays;
    }

    private static string ReadHeader(Stream stream, Allowance allowance)
    {
        byte[] start = allowance.Read(stream, 8);
        if (!start.AsSpan().StartsWith(Magic) || start[6] is < 1 or > 3)
        {
            throw Damage.Because("an array does not start as versions 1 to 3 do");
        }

        var lengthType = new NumberType('u', start[6] == 1 ? 2 : 4);
        double length = lengthType.Read(allowance.Read(stream, lengthType.Bytes));
        return length <= Limits.LineBytes
            ? (start[6] == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(allowance.Read(stream, length))
            : throw Damage.Because("its header is over 1 MB long");
    }

    // None if a field is itself a list of fields.
    private static NpyField[] Fields(string list) =>
        NestedList().IsMatch(list)
            ? []
            :
            [
                .. Field()
                    .Matches(list)
                    .Select(field => new NpyField(
                        field.Groups["name"].Value,
                        field.Groups["type"].Value,
                        Lengths(field.Groups["shape"].Value)
                    )),
            ];

    // Python 2 wrote an L after each. A length past the limit stays past it.
    private static int[] Lengths(string tuple) =>
        [
            .. tuple
                .Split([',', 'L', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(length => (int)Math.Min(int.MaxValue, double.Parse(length, CultureInfo.InvariantCulture))),
        ];

    [GeneratedRegex(@"['""]shape['""]\s*:\s*\(([0-9L, ]{0,400})\)")]
    private static partial Regex ShapeKey();

    [GeneratedRegex(
        @"['""]descr['""]\s*:\s*(['""](?<type>[^'""]+)['""]|\[(?<fields>.*)\])",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex DescrKey();

    [GeneratedRegex(@"['""]fortran_order['""]\s*:\s*True")]
    private static partial Regex FortranOrder();

    [GeneratedRegex(@"['""], \[\(")]
    private static partial Regex NestedList();

    [GeneratedRegex(
        @"('(?<name>[^']{0,400})'|""(?<name>[^""]{0,400})"")\)?, "
            + @"\(?'(?<type>[<>|=][^']{1,20})'(, \((?<shape>[0-9L, ]*)\))?"
    )]
    private static partial Regex Field();
}
