using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// Gives a frame of pandas the names that it keeps apart: its index's, and those of columns in several levels.
/// </summary>
internal sealed partial class PandasAxes(List<NamedArray> arrays, Allowance allowance)
{
    // What the fixed format calls the index. An index with no name keeps that one in either format.
    private const string Index = "axis1";

    private readonly ILookup<string, NamedArray> _byName = arrays.ToLookup(array => array.FullName);

    public List<NamedArray> Named() => [.. arrays.Select(Named).OfType<NamedArray>()];

    [GeneratedRegex("^(?<axis>axis[01]|block[0-9]+_items)_(?<part>label|level)(?<level>[0-9]{1,2})$")]
    private static partial Regex LevelPart();

    // In a pickle of the oldest kind, which is only searched.
    [GeneratedRegex(@"Vindex_name\np[0-9]+\nV(.+)")]
    private static partial Regex IndexName();

    private NamedArray? Find(params string[] path) => _byName[string.Join('/', path)].FirstOrDefault();

    // An empty name is stored as the pickle of None.
    private string? TextAt(params string[] path) =>
        Find(path) is { Count: 1, Text: { } text } && text(0) is not (null or "" or "N.") and var found ? found : null;

    private NamedArray? Named(NamedArray array)
    {
        if (
            array is { IsAttribute: false, Path: [.. var tableFrame, "table", "index"] }
            && TextAt([.. tableFrame, "pandas_type"]) is not null
        )
        {
            var name = IndexName().Match(TextAt([.. tableFrame, "info"]) ?? "");
            string kind = TextAt([.. tableFrame, "table", "index_kind"]) ?? "";
            bool isTimes = kind == "float" || kind.StartsWith("timedelta", StringComparison.Ordinal);
            return array with
            {
                Path =
                [
                    .. tableFrame,
                    "table",
                    name.Success ? name.Groups[1].Value
                    : isTimes ? Index
                    : "index",
                ],
            };
        }

        if (
            array is not { IsAttribute: false, Path: [.. var frame, var own] }
            || TextAt([.. frame, "pandas_type"]) is null
        )
        {
            return array;
        }

        if (own == Index)
        {
            // Under a name that states no unit of time, it would no longer be known as a clock.
            return TextAt([.. array.Path, "name"]) is string name && TimeUnit.Stated(name) is not null
                ? array with
                {
                    Path = [.. frame, name],
                    IsClock = true,
                }
                : array;
        }

        var part = LevelPart().Match(own);
        string axis = part.Groups["axis"].Value;
        string level = part.Groups["level"].Value;
        return own == "axis0" ? null
            : !part.Success ? array
            : part.Groups["part"].Value == "level" ? null
            : axis == Index
                ? Level(frame, axis, level, TextAt([.. frame, $"{axis}_level{level}", "name"]) ?? $"level_{level}")
            : level == "0" && axis != "axis0" ? Joined(frame, axis)
            : null;
    }

    // A level's distinct values are listed once, and each row or column has the place of its own.
    private NamedArray? Level(string[] frame, string axis, string level, string name)
    {
        if (
            Find([.. frame, $"{axis}_label{level}"]) is not { Number: { } place } labels
            || Find([.. frame, $"{axis}_level{level}"]) is not { Unreadable: null } values
        )
        {
            return null;
        }

        allowance.Enter([.. frame, name]);
        double count = values.Count;
        int? At(int index) => place(index) is >= 0 and var at && at < count ? (int)at : null;
        return labels with
        {
            Path = [.. frame, name],
            Number = values.Number is { } number ? index => At(index) is int at ? number(at) : double.NaN : null,
            Text = values.Text is { } text ? index => At(index) is int at ? text(at) : null : null,
        };
    }

    private NamedArray? Joined(string[] frame, string axis)
    {
        NamedArray[] levels =
        [
            .. Enumerable
                .Range(0, Limits.Depth)
                .Select(level => Level(frame, axis, $"{level}", axis))
                .TakeWhile(level => level is not null)
                .OfType<NamedArray>(),
        ];
        if (levels is [] || levels.Any(level => level.Count != levels[0].Count))
        {
            return null;
        }

        Column[] parts = [.. levels.Select(level => new Column(axis, level.Number, level.Text))];
        return levels[0] with
        {
            Number = null,
            Text = index => string.Join(' ', parts.Select(part => part.Cell(index))).Trim(),
        };
    }
}
