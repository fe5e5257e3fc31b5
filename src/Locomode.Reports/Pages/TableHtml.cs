using System.Text;
using Locomode.Reports.Text;

namespace Locomode.Reports.Pages;

/// <summary>A table on a page, with its terms and its CSV.</summary>
internal static class TableHtml
{
    // In digits of the print style's 9 points: what A4 and Letter hold between their margins, and a cell's padding.
    private const int PaperWidth = 86;
    private const int Padding = 2;

    // Longer heads and cells wrap on paper.
    private const int WidestHead = 16;
    private const int WidestCell = 28;

    public static string Of(TextTable table, string fileName)
    {
        // Paper cannot scroll, so there a wide table is several narrow ones.
        TextTable[] parts = [.. PartsForPaper(table)];
        string tables =
            parts.Length > 1
                ? $"<div class='table screen'>{Cells(table)}</div>"
                    + $"<div class=paper>{string.Concat(parts.Select(Cells))}</div>"
                : $"<div class=table>{Cells(table)}</div>";
        return $"<div class=sheet>{tables}{Terms(table)}<div class=tools>{CsvLink(table, fileName)}</div></div>\n";
    }

    private static string Cells(TextTable table)
    {
        var rows = table.Rows.Select(row => Row("td", row));
        return $"<table><thead>{Row("th", table.Header)}</thead>{string.Concat(rows)}</table>";

        string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => Cell(tag, cell, column)))}";

        string Cell(string tag, string cell, int column) =>
            Html.Tag(column < table.TextColumns ? $"{tag} class=text" : tag, cell);
    }

    private static string Terms(TextTable table)
    {
        var entries = table
            .Terms.GroupBy(entry => entry.Meaning, entry => entry.Term)
            .Select(same => $"<div>{Html.Tag("dt", string.Join(", ", same))} {Html.Tag("dd", same.Key)}</div>");
        return $"<dl>{string.Concat(entries)}</dl>";
    }

    private static string CsvLink(TextTable table, string fileName)
    {
        // Without the byte order mark, Excel misreads every letter that is not ASCII.
        string csv = Convert.ToBase64String(Encoding.UTF8.GetBytes($"\uFEFF{TableCsv.Of(table)}"));
        string download = Html.Attribute("download", $"{fileName}.csv");
        return Html.Tag($"a {download} href=\"data:text/csv;base64,{csv}\"", "Save CSV");
    }

    // Each part repeats the columns of text.
    private static IEnumerable<TextTable> PartsForPaper(TextTable table)
    {
        int[] widths = [.. Enumerable.Range(0, table.Header.Length).Select(Width)];
        int[] text = [.. Enumerable.Range(0, widths.Length).Take(table.TextColumns)];
        List<int> part = [.. text];
        for (int column = text.Length; column < widths.Length; column++)
        {
            if (part.Count > text.Length && part.Append(column).Sum(at => widths[at]) > PaperWidth)
            {
                yield return table.WithColumns([.. part]);
                part = [.. text];
            }

            part.Add(column);
        }

        yield return table.WithColumns([.. part]);

        int Width(int column)
        {
            int longest = table.Rows.Max(row => row.ElementAtOrDefault(column)?.Length) ?? 0;
            return Padding + Math.Max(Math.Min(table.Header[column].Length, WidestHead), Math.Min(longest, WidestCell));
        }
    }
}
