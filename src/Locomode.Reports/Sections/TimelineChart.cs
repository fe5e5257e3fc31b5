using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>A stretch's labels as bands over some of its channels, at the recording's own times.</summary>
internal sealed class TimelineChart
{
    private const int BandsHeight = 100;
    private const int ChannelHeight = 58;

    private readonly Stretch _stretch;
    private readonly Recording _recording;
    private readonly Figure _figure;
    private readonly double _timeStepS;

    private TimelineChart(Stretch stretch, int height)
    {
        _stretch = stretch;
        _recording = stretch.Recording.Slice(stretch.Start, stretch.End);
        _figure = new Figure("time in the recording (s)", "", 130 + height);
        _timeStepS = _recording.PeriodS is > 0 and < 0.001 ? _recording.PeriodS : 0.001;
    }

    /// <summary>Of each group of so many rows, only each channel's lowest and highest value are drawn.</summary>
    public static Figure Of(Stretch stretch, int[] channels, int groupRows, Palette palette)
    {
        bool hasBands = Enumerable
            .Range(stretch.Start, stretch.Rows)
            .Any(row => stretch.Recording.Labels[row] is [_, ..] || stretch.Decided?[row] is [_, ..]);
        int height = (hasBands || channels.Length == 0 ? BandsHeight : 0) + (ChannelHeight * channels.Length);
        var chart = new TimelineChart(stretch, height);
        double channelShare = (double)ChannelHeight / height;
        chart.LayOut(channels.Length, channelShare, hasBands);
        chart.DrawBands(palette);
        var groups = chart.Groups(groupRows);
        var timesS = groups.SelectMany(chart.TimesOf);
        var x = DeltaCoding.Of(timesS, chart._timeStepS);
        foreach (var (index, channel) in channels.Index())
        {
            float[] values = chart._recording.Column(channel);
            var y = DeltaCoding.Of([.. groups.SelectMany(rows => Extremes(values, rows))]);
            double top = (channels.Length - index) * channelShare;
            chart.DrawChannel(stretch.Recording.Channels[channel], x.DeepClone(), y, index + 2, top, channelShare);
        }

        return chart._figure;
    }

    // Every so many rows would turn a fast hum into a slow wave, and miss short pulses.
    private static double[] Extremes(float[] values, (int Start, int End) rows)
    {
        if (rows.End - rows.Start < 2)
        {
            return [rows.End > rows.Start ? values[rows.Start] : double.NaN];
        }

        int lowest = rows.Start;
        int highest = rows.Start;
        for (int row = rows.Start; row < rows.End; row++)
        {
            lowest = values[row] < values[lowest] || float.IsNaN(values[lowest]) ? row : lowest;
            highest = values[row] > values[highest] || float.IsNaN(values[highest]) ? row : highest;
        }

        return [values[Math.Min(lowest, highest)], values[Math.Max(lowest, highest)]];
    }

    // An empty group stands for a gap, so that no line crosses it.
    private List<(int Start, int End)> Groups(int groupRows)
    {
        List<(int Start, int End)> groups = [];
        int start = 0;
        for (int end = 1; end <= _recording.Rows; end++)
        {
            bool breaks = end < _recording.Rows && _recording.BreaksBefore(end);
            if (breaks || end == _recording.Rows || end - start == groupRows)
            {
                groups.Add((start, end));
                start = end;
            }

            if (breaks)
            {
                groups.Add((end, end));
            }
        }

        return groups;
    }

    // The channels share their times, so the two values of a group are put in the middles of its halves.
    private double[] TimesOf((int Start, int End) rows)
    {
        int quarter = (rows.End - rows.Start) / 4;
        double[] timesS = _recording.TimesS;
        return rows.End - rows.Start < 2
            ? [timesS[rows.Start]]
            : [timesS[rows.Start + quarter], timesS[rows.End - 1 - quarter]];
    }

    private void LayOut(int channels, double channelShare, bool hasBands)
    {
        var layout = _figure.Layout;
        layout["barmode"] = "overlay";
        layout["yaxis"]!["domain"] = new JsonArray(Math.Min(0.999, channels * channelShare), 1);
        layout["yaxis"]!["visible"] = hasBands;
        layout["yaxis"]!["type"] = "category";
        layout["yaxis"]!["autorange"] = "reversed";
        layout["yaxis"]!["fixedrange"] = true;
        layout["xaxis"]!["anchor"] = channels > 0 ? $"y{channels + 1}" : "y";
        layout["annotations"] = new JsonArray();

        // Plotly would write a Unix time as 1.7B.
        layout["xaxis"]!["exponentformat"] = "none";
        layout["xaxis"]!["hoverformat"] = ".3f";
        layout["separators"] = ".";
    }

    private void DrawChannel(string name, JsonNode x, JsonNode y, int axis, double top, double share)
    {
        var line = _figure.Line(name, "#3b4554", [], [], width: 1);
        line["x"] = x;
        line["y"] = y;
        line["yaxis"] = $"y{axis}";
        line["showlegend"] = false;
        _figure.Layout[$"yaxis{axis}"] = new JsonObject
        {
            ["domain"] = new JsonArray(Math.Max(0, top - share), top - (0.28 * share)),
            ["nticks"] = 3,
            ["fixedrange"] = true,
            ["zeroline"] = false,
            ["automargin"] = true,
        };
        var caption = new JsonObject
        {
            ["text"] = Figure.Text(name),
            ["xref"] = "paper",
            ["yref"] = "paper",
            ["x"] = 0,
            ["y"] = top,
            ["yanchor"] = "top",
            ["showarrow"] = false,
        };
        _figure.Layout["annotations"]!.AsArray().Add((JsonNode)caption);
    }

    private void DrawBands(Palette palette)
    {
        var bands = Bands("truth", _recording.Labels)
            .Concat(Bands("decision", _stretch.Decided?[_stretch.Start.._stretch.End]));
        foreach (var label in bands.GroupBy(band => band.Episode.Label!))
        {
            DrawBars(label.Key, palette[label.Key], [.. label]);
        }

        var rows = Enumerable.Range(_stretch.Start, _stretch.Rows);
        if (Bands("error", [.. rows.Select(row => _stretch.IsWrong(row) ? "error" : null)]) is [_, ..] wrong)
        {
            DrawBars("error", "#000000", wrong);
        }
    }

    private (string Row, Episode Episode)[] Bands(string row, string?[]? labels) =>
        labels is null
            ? []
            :
            [
                .. (_recording with { Labels = labels })
                    .Episodes()
                    .Where(episode => episode.Label is [_, ..])
                    .Select(episode => (row, episode)),
            ];

    private void DrawBars(string name, string colour, (string Row, Episode Episode)[] spans)
    {
        double[] timesS = _recording.TimesS;
        var lengthsS = spans.Select(span => timesS[span.Episode.End - 1] - timesS[span.Episode.Start]);
        _figure.Add(
            "bar",
            name,
            new()
            {
                ["orientation"] = "h",
                ["y"] = Figure.Texts(spans.Select(span => span.Row)),
                ["base"] = DeltaCoding.Of(spans.Select(span => timesS[span.Episode.Start]), _timeStepS),
                ["x"] = Figure.Numbers(lengthsS.Select(lengthS => lengthS + _recording.PeriodS)),
                ["marker"] = new JsonObject { ["color"] = colour, ["line"] = new JsonObject { ["width"] = 0 } },
                ["hoverinfo"] = "name",
                ["showlegend"] = true,
            }
        );
    }
}
