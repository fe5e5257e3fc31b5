using System.Text;
using Locomode.Data.Writing;
using Locomode.Reports.Text;

namespace Locomode.Reports.Pages;

/// <summary>One HTML file that needs nothing else. All text goes through it, so the user's names stay text.</summary>
internal sealed class Page(string title)
{
    private const int LongestFileName = 80;

    private readonly StringBuilder _body = new();
    private string? _heading;

    // What is saved from a section is named after it. The browser replaces what a file's name cannot hold.
    private string FileName => string.Concat((_heading ?? title).EnumerateRunes().Take(LongestFileName));

    /// <summary>The opening, in plain words.</summary>
    public void Answer(params IEnumerable<string?> sentences) =>
        _body
            .Append("<div class=answer>")
            .AppendJoin("", sentences.OfType<string>().Select(s => Html.Tag("p", s)))
            .Append("</div>\n");

    public void Cautions(IEnumerable<string> cautions) =>
        _body.AppendJoin(
            "",
            cautions.Select(text => Html.Tag("p class=caution", char.ToUpperInvariant(text[0]) + text[1..]))
        );

    public void Section(string heading, string? note = null)
    {
        _heading = heading;
        _body.Append(Html.Tag("h2", heading)).Append(note is null ? "" : Html.Tag("p class=note", note));
    }

    /// <summary>The table, the meanings of its <see cref="TextTable.Terms"/>, and a link that saves it.</summary>
    public void Table(TextTable table) => _body.Append(TableHtml.Of(table, FileName));

    public void Chart(Figure figure, string caption = "") => Charts([(caption, figure)]);

    /// <summary>One place on the page, and a list to choose which figure it shows.</summary>
    public void Charts(IEnumerable<(string Name, Figure Figure)> figures) =>
        _body.Append(ChartHtml.Of(figures, FileName));

    public void Save(string path)
    {
        WholeFile.WriteText(
            path,
            $"""
            <!doctype html>
            <html lang=en><meta charset=utf-8><meta name=viewport content="width=device-width, initial-scale=1">
            <link rel=icon href="data:,">
            {Html.Tag("title", title)}
            <style>{Resource("report.css")}</style>
            {Html.Tag("h1", title)}
            {_body}
            <footer>Made by Locomode, a research tool and not a certified medical device.</footer>
            <script>{Resource("plotly.min.js")}</script>
            <script>{Resource("report.js")}</script>
            """
        );
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
