using Locomode.Reports.Text;
using Spectre.Console;

namespace Locomode.Cli.Printing;

/// <summary>Lays a table out as Markdown with its columns in line, however wide the terminal is.</summary>
internal static class MarkdownTable
{
    public static string Of(TextTable cells, Func<string, string> printable)
    {
        var table = new Table().Border(TableBorder.Markdown);
        foreach (var (index, name) in cells.Header.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(printable(name))).Alignment(
                    index < cells.TextColumns ? Justify.Left : Justify.Right
                )
            );
        }

        foreach (string[] row in cells.Rows)
        {
            table.AddRow(row.Select(cell => new Text(printable(cell))));
        }

        using var text = new StringWriter();
        var console = AnsiConsole.Create(new() { Ansi = AnsiSupport.No, Out = new AnsiConsoleOutput(text) });
        console.Profile.Width = 10_000;
        console.Profile.Capabilities.Ansi = false;
        console.Write(table);
        return text.ToString().Trim();
    }
}
