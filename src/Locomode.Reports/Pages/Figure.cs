using System.Globalization;
using System.Text.Json.Nodes;

namespace Locomode.Reports.Pages;

/// <summary>A plotly.js figure. It takes names as plain text, and keeps Plotly from reading them as markup.</summary>
internal sealed class Figure
{
    private readonly JsonArray _traces = [];

    public Figure(string xTitle, string yTitle, int height = 340)
    {
        Layout = new JsonObject
        {
            // Plotly cuts off a title that is longer than its axis.
            ["height"] = Math.Max(height, Math.Min(800, 60 + (8 * yTitle.Length))),
            ["margin"] = new JsonObject
            {
                ["l"] = 50,
                ["r"] = 10,
                ["t"] = 30,
                ["b"] = 45,
            },
            ["legend"] = new JsonObject
            {
                ["orientation"] = "h",
                ["yanchor"] = "bottom",
                ["y"] = 1.02,
            },
            ["xaxis"] = Axis(xTitle),
            ["yaxis"] = Axis(yTitle),
        };
        Json = new JsonObject { ["data"] = _traces, ["layout"] = Layout };
    }

    public JsonObject Json { get; }

    public JsonObject Layout { get; }

    public static string Text(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("%{", "%\u200B{", StringComparison.Ordinal);

    public static JsonObject Axis(string title) =>
        new()
        {
            ["title"] = new JsonObject { ["text"] = Text(title), ["standoff"] = 12 },
            ["automargin"] = true,
            ["zeroline"] = false,
        };

    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)Text(text))]);

    /// <summary>
    /// Five digits are more than a chart can show, and half the size. What is not a number becomes a hole.
    /// </summary>
    public static JsonArray Numbers(IEnumerable<double> values, string format = "G5") =>
        new([
            .. values.Select(value =>
                double.IsFinite(value)
                    ? (JsonNode?)
                        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    : null
            ),
        ]);

    public JsonObject Add(string type, string name, JsonObject trace)
    {
        trace["type"] = type;
        trace["name"] = Text(name);
        _traces.Add(trace);
        return trace;
    }

    public JsonObject Line(
        string name,
        string colour,
        IEnumerable<double> x,
        IEnumerable<double> y,
        double width = 2
    ) =>
        Add(
            "scatter",
            name,
            new()
            {
                ["x"] = Numbers(x, "F3"),
                ["y"] = Numbers(y),
                ["mode"] = "lines",
                ["line"] = new JsonObject { ["color"] = colour, ["width"] = width },
            }
        );

    /// <summary>A line through means, in a band of one deviation either side.</summary>
    public void Band(string name, string colour, double[] x, double[] means, double[] deviations)
    {
        var edge = means
            .Zip(deviations, (mean, sd) => mean + sd)
            .Concat(means.Zip(deviations, (mean, sd) => mean - sd).Reverse());
        var band = Line(name, colour, x.Concat(x.Reverse()), edge, width: 0);
        band["fill"] = "toself";
        band["fillcolor"] = colour;
        band["opacity"] = 0.18;
        band["showlegend"] = false;
        band["hoverinfo"] = "skip";
        band["legendgroup"] = Text(name);
        var line = Line(name, colour, x, means);
        line["legendgroup"] = Text(name);
        line["mode"] = x.Length == 1 ? "markers" : "lines";
    }

    /// <summary>Points for named things, with bars of these half-lengths if there are any.</summary>
    public void Dots(
        string name,
        string colour,
        IEnumerable<string> things,
        IEnumerable<double> values,
        IEnumerable<double>? bars = null
    )
    {
        Layout["xaxis"]!["type"] = "category";
        Add(
            "scatter",
            name,
            new()
            {
                ["x"] = Texts(things),
                ["y"] = Numbers(values),
                ["mode"] = "markers",
                ["marker"] = new JsonObject { ["color"] = colour, ["size"] = 10 },
                ["error_y"] = new JsonObject { ["array"] = Numbers(bars ?? []), ["visible"] = bars is not null },
            }
        );
    }

    public JsonObject Heatmap(IEnumerable<IEnumerable<double>> rows, string scaleTitle) =>
        Add(
            "heatmap",
            "",
            new()
            {
                ["z"] = new JsonArray([.. rows.Select(row => Numbers(row, "G3"))]),
                ["colorscale"] = new JsonArray(new JsonArray(0, "#ffffff"), new JsonArray(1, "#08519c")),
                ["colorbar"] = new JsonObject
                {
                    ["title"] = new JsonObject { ["text"] = scaleTitle, ["side"] = "right" },
                    ["thickness"] = 12,
                },
            }
        );
}
