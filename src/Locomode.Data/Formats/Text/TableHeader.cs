using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Text;

/// <summary>The lines that name a table's columns: one, or names over units, or sensors over their axes.</summary>
internal sealed partial class TableHeader
{
    private readonly string[] _names = [];
    private readonly string[] _units = [];
    private readonly string[] _groups = [];

    /// <param name="above">The lines above the first row that are wide enough to be a header, nearest first.</param>
    private TableHeader(List<string[]> above)
    {
        int used = 0;
        if (above.Count > 1 && IsUnitsRow(above[0]) && FilledCount(above[1]) > 1)
        {
            _units = above[used++];
        }

        if (above.Count > used)
        {
            _names = above[used++];
        }

        if (above.Count > used && FilledCount(above[used]) > 1 && (Repeats(_names) || HasTwoLevels(above[used])))
        {
            _groups = Spread(above[used++]);
        }

        Rows = [.. above.Take(used)];
        Width = Rows.Select(row => Array.FindLastIndex(row, cell => cell.Length > 0) + 1).DefaultIfEmpty().Max();
    }

    public string[][] Rows { get; }

    public int Width { get; }

    public static TableHeader Of(string[] names) => new([names]);

    public static TableHeader Above(LayoutFinder.Line[] lines, int firstRow, int[] valueColumns, char separator)
    {
        List<string[]> above = [];
        var nearest = lines
            .Take(firstRow)
            .Reverse()
            .Where(line => !line.IsBlank && !Rule().IsMatch(line.Text))
            .Where(line => !line.IsComment || 2 * line.ValueCount < valueColumns.Length);
        foreach (var line in nearest.Take(separator == Cells.Log ? 0 : 8))
        {
            string[] cells = line.IsComment ? Cells.Of(line.Text.TrimStart("#%/ ").ToString(), separator) : line.Cells;
            if (above.Count == 0 ? CouldName(cells, valueColumns, separator) : cells.Length >= above[0].Length / 2)
            {
                above.Add(cells);
            }
            else if (above.Count > 0)
            {
                break;
            }
        }

        return new TableHeader(above);
    }

    /// <summary>Gives each of this many columns a distinct name and a unit.</summary>
    public (string[] Names, string[] Units, ReadWarning[] Warnings) Name(int width)
    {
        var columns = Enumerable.Range(0, width);
        var (names, warnings) = TableLayout.Distinct(columns.Select(NameOf));
        return (names, [.. columns.Select(column => At(_units, column))], warnings);
    }

    private static bool Repeats(string[] names) =>
        names.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1);

    // As pandas writes it: the upper name over each of its columns, and nothing under a name that stands alone.
    private bool HasTwoLevels(string[] upper) =>
        _names.Contains("")
        && FilledCount(upper) == _names.Length
        && Repeats(upper)
        && !upper.Any(name => NumberParser.IsNumber(name));

    private string NameOf(int column) =>
        Blanks().Replace($"{At(_groups, column)} {At(_names, column)}", " ").Trim() is { Length: > 0 } name
            ? CsvText.Unguard(name)
            : UnitAsName(column) ?? $"column_{column + 1}";

    // A column with no name of its own may have one in the units row, as in "Time[secs]".
    private string? UnitAsName(int column) => At(_units, column) is { Length: > 0 } unit ? unit : null;

    private static bool CouldName(string[] cells, int[] valueColumns, char separator)
    {
        if (valueColumns.Length == 0)
        {
            return FilledCount(cells) > 1;
        }

        // Any sentence splits at its spaces, so there a header must at least not be far too wide.
        bool fits =
            cells.Length > valueColumns[^1] - (separator == Cells.Blanks ? 0 : 1)
            && (separator != Cells.Blanks || cells.Length <= valueColumns[^1] + 4);
        bool hasText = cells.Any(cell => cell.Length > 0 && !NumberParser.IsNumber(cell));
        return fits && hasText && 2 * FilledCount(cells) > valueColumns.Length;
    }

    private static bool IsUnitsRow(string[] cells) => 3 * cells.Count(Unit().IsMatch) >= 2 * FilledCount(cells);

    // A merged cell leaves its name in the first of its columns only.
    private static string[] Spread(string[] groups)
    {
        string[] spread = [.. groups];
        for (int column = 1; column < spread.Length && 2 * FilledCount(groups) <= groups.Length; column++)
        {
            spread[column] = spread[column].Length > 0 ? spread[column] : spread[column - 1];
        }

        return spread;
    }

    private static int FilledCount(string[] cells) => cells.Count(cell => cell.Length > 0);

    private static string At(string[] cells, int column) => column < cells.Length ? cells[column] : "";

    [GeneratedRegex(
        @"^([\[(].*[\])]|-|%|1|no_units|units?|none|text|counts?|raw|a\.?u\.?|secs?|seconds?|degs?|degrees?|dps|rad|hz"
            + @"|gauss|bpm|°c?|[mkunµμ]?(s|m|g|n|v|t|pa|nm)|\S{1,6}/\S{1,8})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Unit();

    [GeneratedRegex(@"^[-=_+|,;\s]+$")]
    private static partial Regex Rule();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();
}
