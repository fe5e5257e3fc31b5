using System.IO.Compression;
using System.Text;

namespace Locomode.Reports.Pages;

/// <summary>One place on a page with the figures that it can show, as report.js expects them.</summary>
internal static class ChartHtml
{
    private const string Tools =
        "<div class=tools><button value=svg>Save SVG</button><button value=png>Save PNG</button>"
        + "<label class=touch><input type=checkbox autocomplete=off> Drag to zoom</label></div>";

    /// <summary>Takes one figure at a time, so that they need not all be in memory.</summary>
    public static string Of(IEnumerable<(string Name, Figure Figure)> figures, string fileName)
    {
        List<string> names = [];
        List<string> stored = [];
        foreach (var (name, figure) in figures)
        {
            // The serialiser escapes angle brackets, so nothing in the JSON can end its element.
            string json = figure.Json.ToJsonString();

            // A browser only decompresses in the background, and the first must be there to print once the page loads.
            stored.Add(names.Count == 0 ? json : $"\"{Compressed(json)}\"");
            names.Add(name);
        }

        if (names.Count == 0)
        {
            return "";
        }

        // After Back, a browser would otherwise restore the choice and leave the chart on the first figure.
        string options = string.Concat(names.Select(name => Html.Tag("option", name)));
        string list = names.Count > 1 ? $"<select aria-label=Show autocomplete=off>{options}</select>" : "";
        string caption = Html.Tag(names.Count > 1 ? "figcaption class=paper" : "figcaption", names[0]);
        return $"<figure {Html.Attribute("data-name", fileName)}>{caption}{list}<div class=chart></div>{Tools}"
            + $"<script type=application/json>[{string.Join(',', stored)}]</script></figure>\n";
    }

    private static string Compressed(string json)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(json));
        }

        return Convert.ToBase64String(bytes.ToArray());
    }
}
