using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Locomode.Data.Writing;
using Locomode.Reports.Text;

namespace Locomode.Reports.Pages;

/// <summary>One HTML file that needs nothing else. All text goes through it, so the user's names stay text.</summary>
internal sealed class Page(string title)
{
    private readonly StringBuilder _body = new();

    /// <summary>The opening, in plain words.</summary>
    public void Answer(params IEnumerable<string?> sentences) =>
        _body
            .Append("<div class=answer>")
            .AppendJoin("", sentences.OfType<string>().Select(s => Tag("p", s)))
            .Append("</div>\n");

    public void Cautions(IEnumerable<string> cautions) =>
        _body.AppendJoin(
            "",
            cautions.Select(text => Tag("p class=caution", char.ToUpperInvariant(text[0]) + text[1..]))
        );

    public void Section(string heading, string? note = null) =>
        _body.Append(Tag("h2", heading)).Append(note is null ? "" : Tag("p class=note", note));

    public void Table(TextTable table)
    {
        _body.Append("<div class=table><table><tr>").AppendJoin("", table.Header.Select(cell => Tag("th", cell)));
        foreach (string[] row in table.Rows)
        {
            _body.Append("<tr>").AppendJoin("", row.Select(cell => Tag("td", cell)));
        }

        _body.Append("</table></div>\n");
    }

    public void Chart(Figure figure) => Charts([("", figure)]);

    /// <summary>One place on the page, and a list to choose which figure it shows.</summary>
    public void Charts(IReadOnlyList<(string Name, Figure Figure)> figures)
    {
        if (figures.Count > 1)
        {
            _body
                .Append("<select aria-label=Show>")
                .AppendJoin("", figures.Select(one => Tag("option", one.Name)))
                .Append("</select>");
        }

        // The serialiser escapes angle brackets, so nothing in the JSON can end its element.
        string json = new JsonArray([.. figures.Select(one => one.Figure.Json)]).ToJsonString();
        _body.Append(
            figures.Count == 0 ? "" : $"<div class=chart></div><script type=application/json>{json}</script>\n"
        );
    }

    public void Save(string path)
    {
        WholeFile.WriteText(
            path,
            $"""
            <!doctype html>
            <html lang=en><meta charset=utf-8><meta name=viewport content="width=device-width, initial-scale=1">
            <link rel=icon href="data:,">
            {Tag("title", title)}
            <style>{Resource("report.css")}</style>
            {Tag("h1", title)}
            {_body}
            <footer>Made by Locomode, a research tool and not a certified medical device.</footer>
            <script>{Resource("plotly.min.js")}</script>
            <script>{Resource("report.js")}</script>
            """
        );
    }

    private static string Tag(string opening, string text) =>
        $"<{opening}>{WebUtility.HtmlEncode(text)}</{opening.Split(' ')[0]}>";

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
