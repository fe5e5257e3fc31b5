using System.Text.RegularExpressions;
using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Text;

/// <summary>Lines that name each of their values, as "ms:10 knee:40.2 hip=2.1" does, in whatever order.</summary>
internal sealed partial class NamedValues
{
    /// <summary>What parts the cells of a <see cref="Row"/>.</summary>
    public const char Separator = '\t';

    // The first line of a live source may have lost the start of a name, which this many outvote.
    private const int LeastLines = 3;

    // A name on fewer of the lines than this is a torn one, or a message's.
    private const double LeastShare = 0.2;

    private readonly string[] _names;
    private readonly bool _areAllOnEachLine;

    private NamedValues(List<OrderedDictionary<string, string>> lines)
    {
        var counts = lines
            .SelectMany(line => line.Keys)
            .CountBy(name => name, Names.Comparer)
            .ToDictionary(Names.Comparer);
        bool IsUsual(string name) => counts[name] > 1 && counts[name] >= LeastShare * lines.Count;
        _names =
        [
            .. lines
                .OrderByDescending(line => line.Keys.Count(IsUsual))
                .SelectMany(line => line.Keys)
                .Where(IsUsual)
                .Distinct(Names.Comparer),
        ];
        _areAllOnEachLine = 3 * lines.Count(line => _names.All(line.ContainsKey)) >= 2 * lines.Count;
    }

    /// <summary>Null unless most of a text's first lines are such.</summary>
    public static TextLayout? Layout(IReadOnlyList<string> lines, string[] probe)
    {
        if (2 * probe.Count(line => Values(line) is not null) <= probe.Length)
        {
            return null;
        }

        var named = new NamedValues([.. lines.Select(Values).OfType<OrderedDictionary<string, string>>()]);
        string[][] rows = [.. lines.Select(named.Row).OfType<string>().Select(row => row.Split(Separator))];
        string[] preamble = [.. lines.TakeWhile(line => named.Row(line) is null)];
        var table = new TableLayout
        {
            Names = named._names,
            Units = Array.ConvertAll(named._names, _ => ""),
            Rows = rows,
            HasHeader = true,
            HasNamedValues = true,
            TakesNames = true,
            StatedRate = Preamble.StatedRate(preamble, named._names),
        };
        return rows.Length < LeastLines || named._names.Length < 2
            ? null
            : new TextLayout(table, Separator, [], preamble.Length, named._names.Length) { NamedValues = named };
    }

    /// <summary>Whether a line may be one of these, though there are too few yet to go by.</summary>
    public static bool IsOne(string line) => Values(line) is not null;

    /// <summary>A line's values in the order of the columns; null if it is torn or of another kind.</summary>
    public string? Row(string line) =>
        Values(line) is { } values
        && (
            _areAllOnEachLine
                ? _names.All(values.ContainsKey)
                : values.Keys.All(name => Names.IndexOf(_names, name) >= 0)
        )
            ? string.Join(Separator, _names.Select(name => values.GetValueOrDefault(name)))
            : null;

    // Values before the first name, such as a logger's time, go by their places. Null if any later one has no name.
    private static OrderedDictionary<string, string>? Values(string line)
    {
        if (
            !line.AsSpan().ContainsAny(':', '=')
            || LayoutFinder.IsComment(line)
            || Pair().Matches(line) is not [var first, ..] pairs
        )
        {
            return null;
        }

        var values = new OrderedDictionary<string, string>(Names.Comparer);
        foreach (string lead in Cells.Of(line[..first.Index], Cells.Log))
        {
            values[$"column_{values.Count + 1}"] = lead;
        }

        bool isEachNamedOnce =
            pairs.All(pair => values.TryAdd(pair.Groups["name"].Value, pair.Groups["value"].Value))
            && Cells.Of(Pair().Replace(line[first.Index..], " "), Cells.Log) is [];
        return
            isEachNamedOnce && values.Count > 1 && pairs.Any(pair => NumberParser.IsNumber(pair.Groups["value"].Value))
            ? values
            : null;
    }

    [GeneratedRegex(
        """(?<=^|[\s,;|\]>])(?<name>[\p{L}_][\w./()%-]{0,80})"""
            + """ ?[:=] {0,8}(?<value>[0-9][0-9:.]*|[^\s,;|:="]+)(?=$|[\s,;|])"""
    )]
    private static partial Regex Pair();
}
