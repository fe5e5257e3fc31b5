using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Columns;

namespace Locomode.Reports.Text;

/// <summary>A table as CSV in which a spreadsheet finds the figures as numbers and the names as they are.</summary>
internal static partial class TableCsv
{
    public static string Of(TextTable table)
    {
        string[][] columns = [.. Enumerable.Range(0, table.Header.Length).SelectMany(at => Columns(table, at))];
        var lines = Enumerable
            .Range(0, table.Rows.Length + 1)
            .Select(line => string.Join(',', columns.Select(column => column[line])) + "\n");
        return string.Concat(lines);
    }

    // Each with its head first. Figures in brackets get a column of their own.
    private static string[][] Columns(TextTable table, int at)
    {
        string head = table.Header[at];
        string[] cells = [.. table.Rows.Select(row => row.ElementAtOrDefault(at) ?? "")];
        if (at < table.TextColumns)
        {
            return [[Text(head), .. cells.Select(Text)]];
        }

        Match[] pairs = [.. cells.Select(cell => Pair().Match(cell))];
        if (pairs.Length == 0 || !pairs.All(pair => pair.Success))
        {
            return [[Text(head), .. cells.Select(Figure)]];
        }

        return
        [
            [Text(head), .. pairs.Select(pair => Figure(pair.Groups[1].Value))],
            [Text($"{head} {table.InBrackets}"), .. pairs.Select(pair => Figure(pair.Groups[2].Value))],
        ];
    }

    private static string Figure(string cell) =>
        NumberText.IsNothing(cell) ? ""
        : Names.AsNumber(cell) is null ? Text(cell)
        : cell;

    // Quotes do not stop a spreadsheet from making 7 of 007. The apostrophe that stops formulas does.
    private static string Text(string cell) => CsvText.Quoted(Converted().IsMatch(cell) ? $"'{cell}" : cell);

    [GeneratedRegex(@"^(\S+) \((\S+)\)$")]
    private static partial Regex Pair();

    // What would be taken for a formula, a number, a truth value or a date, whatever apostrophes it already has.
    [GeneratedRegex(
        @"^'*\s*([-=+@]|[.,($]?\d|(true|false|na|nan|inf)$"
            + @"|(jan|feb|mar|march|apr|april|may|june?|july?|aug|sept?|oct|nov|dec)[-/ ]?\d+$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Converted();
}
