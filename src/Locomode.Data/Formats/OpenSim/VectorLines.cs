using System.Text.RegularExpressions;

namespace Locomode.Data.Formats.OpenSim;

/// <summary>Rewrites a .sto file whose cells each hold a vector or a quaternion.</summary>
/// <param name="parts">What the numbers in a cell are called.</param>
internal sealed partial class VectorLines(string[] parts)
{
    private static readonly char[] Wrapping = ['~', '[', ']', '(', ')', ' '];

    private bool _headerEnded;
    private bool _named;

    /// <summary>The parts of a cell, if this start of a file says that it has several.</summary>
    public static string[]? Parts(string start) =>
        DataType().Match(start).Groups[1].Value switch
        {
            "" => null,
            "Quaternion" => ["w", "x", "y", "z"],
            "Vec3" or "UnitVec3" => ["x", "y", "z"],
            "SpatialVec" => Numbered(6),
            var vector => Numbered(int.Parse(vector.AsSpan(3), provider: null)),
        };

    public string Plain(string line)
    {
        if (!_headerEnded || string.IsNullOrWhiteSpace(line))
        {
            _headerEnded |= line.Trim() == "endheader";
            return line.StartsWith("DataRate", StringComparison.Ordinal) ? $"# {line}" : "";
        }

        string[] cells = line.TrimEnd().Split('\t');
        if (_named)
        {
            return string.Join('\t', cells.SelectMany(cell => cell.Split(',')).Select(cell => cell.Trim(Wrapping)));
        }

        _named = true;
        return string.Join(
            '\t',
            [cells[0], .. cells.Skip(1).SelectMany(name => parts.Select(part => $"{name.Trim()}_{part}"))]
        );
    }

    private static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(part => $"{part}")];

    [GeneratedRegex(@"DataType\s*=\s*(Quaternion|SpatialVec|UnitVec3|Vec[0-9]{1,2})\s[\s\S]*endheader")]
    private static partial Regex DataType();
}
