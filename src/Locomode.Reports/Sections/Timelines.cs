using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;

namespace Locomode.Reports.Sections;

/// <summary>
/// Keeps the worst stretches of the recordings it is shown, so that a report on any amount of data stays small.
/// </summary>
internal sealed class Timelines
{
    private const double StretchS = 40;
    private const int MostStretches = 16;
    private const int MostChannels = 12;
    private const int MostPoints = 2500;

    private readonly List<Stretch> _worst = [];

    /// <summary>May be called from any thread; the result does not depend on the order.</summary>
    public void See(Playback playback)
    {
        var decisions = TransitionScorer.AsLabelled(playback).Decisions;
        var recording = playback.Recording;
        See(recording, [.. decisions.Select((decision, row) => recording.IsIncluded(row) ? decision.Label : null)]);
    }

    public void See(Recording recording, string?[]? decided = null)
    {
        int rows = Math.Max(100, (int)(StretchS * (recording.RateHz ?? 1)));
        int start = 0;
        for (int end = 1; end <= recording.Rows; end++)
        {
            // Where the clock starts again, one stretch would be drawn over another.
            if (end == recording.Rows || end - start == rows || recording.TimesS[end] < recording.TimesS[end - 1] - 1)
            {
                Keep(new Stretch(recording.Slice(start, end), decided?[start..end], recording.TimesS[0]));
                start = end;
            }
        }
    }

    public void AddTo(Page page, Palette palette)
    {
        bool scored = _worst.Exists(stretch => stretch.WrongS > 0);
        page.Section(
            "Timeline",
            $"{(scored ? "The stretches with the most errors, worst first" : "The first stretches")}, with "
                + $"up to {MostChannels} "
                + "channels in the recording's own units. Drag to zoom; double-click to zoom out."
        );
        page.Charts([
            .. _worst.Select(one =>
                ($"{one.Place}{(scored ? $": {NumberText.Figure(one.WrongS)} s wrong" : "")}", Draw(one, palette))
            ),
        ]);
    }

    // Among equals the earliest come first, so that every person is shown before anyone's second stretch.
    private void Keep(Stretch stretch)
    {
        lock (_worst)
        {
            var ranked = _worst
                .Append(stretch)
                .OrderByDescending(one => one.WrongS)
                .ThenBy(one => one.FromS)
                .ThenBy(one => one.Place, StringComparer.Ordinal);
            Stretch[] kept = [.. ranked.Take(MostStretches)];
            _worst.Clear();
            _worst.AddRange(kept);
        }
    }

    // Every so many rows would turn a fast hum into a slow wave, and miss short pulses.
    private static int[] Extremes(float[] values)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        return values.Length <= MostPoints
            ? rows
            : [.. rows.Chunk(1 + (2 * values.Length / MostPoints)).SelectMany(LowestAndHighest)];

        IEnumerable<int> LowestAndHighest(int[] some) =>
            new[] { some.MinBy(row => values[row]), some.MaxBy(row => values[row]) }.Order();
    }

    private static Figure Draw(Stretch stretch, Palette palette)
    {
        var recording = stretch.Recording;
        int channels = Math.Min(MostChannels, recording.Channels.Length);
        double[] timesS = [.. recording.TimesS.Select(timeS => timeS - stretch.OriginS)];
        var figure = new Figure("time (s)", "", 230 + (58 * channels));
        double bandsShare = 100.0 / (100 + (58 * channels));
        figure.Layout["yaxis"]!["domain"] = new JsonArray(1 - bandsShare, 1);
        figure.Layout["yaxis"]!["type"] = "category";
        figure.Layout["yaxis"]!["autorange"] = "reversed";
        figure.Layout["yaxis"]!["fixedrange"] = true;
        figure.Layout["xaxis"]!["anchor"] = channels > 0 ? $"y{channels + 1}" : "y";
        figure.Layout["barmode"] = "overlay";
        DrawBands(figure, stretch, timesS, palette);
        for (int channel = 0; channel < channels; channel++)
        {
            float[] values = recording.Column(channel);
            int[] rows = Extremes(values);
            var line = figure.Line(recording.Channels[channel], "#3b4554", rows.Select(row => timesS[row]), [], 1);
            line["y"] = Figure.Numbers(rows.Select(row => (double)values[row]), "G7");
            line["yaxis"] = $"y{channel + 2}";
            line["showlegend"] = false;
            double top = (1 - bandsShare) * (1 - ((double)channel / channels));
            figure.Layout[$"yaxis{channel + 2}"] = new JsonObject
            {
                ["domain"] = new JsonArray(
                    Math.Max(0, top - ((1 - bandsShare) / channels)),
                    top - (0.28 * (1 - bandsShare) / channels)
                ),
                ["nticks"] = 3,
                ["fixedrange"] = true,
                ["zeroline"] = false,
            };
            ((JsonArray)(figure.Layout["annotations"] ??= new JsonArray())).Add(
                Caption(recording.Channels[channel], top)
            );
        }

        return figure;
    }

    private static JsonObject Caption(string text, double top) =>
        new()
        {
            ["text"] = Figure.Text(text),
            ["xref"] = "paper",
            ["yref"] = "paper",
            ["x"] = 0,
            ["y"] = top,
            ["yanchor"] = "top",
            ["showarrow"] = false,
        };

    private static void DrawBands(Figure figure, Stretch stretch, double[] timesS, Palette palette)
    {
        var recording = stretch.Recording;
        var bands = Bands("truth", recording.Labels)
            .Concat(Bands("decision", stretch.Decided ?? []))
            .GroupBy(band => band.Label!)
            .ToList();
        bands.ForEach(label => AddBars(label.Key, palette[label.Key], [.. label]));
        if (stretch.WrongS > 0)
        {
            AddBars(
                "error",
                "#000000",
                [.. Bands("error", [.. timesS.Select((_, row) => stretch.IsWrong(row) ? "error" : null)])]
            );
        }

        IEnumerable<(string Row, string? Label, Episode Episode)> Bands(string row, string?[] labels) =>
            labels.Length == 0
                ? []
                : (recording with { Labels = labels })
                    .Episodes()
                    .Where(episode => episode.Label is not null)
                    .Select(e => (row, e.Label, e));

        void AddBars(string name, string colour, (string Row, string? Label, Episode Episode)[] spans) =>
            figure.Add(
                "bar",
                name,
                new()
                {
                    ["orientation"] = "h",
                    ["y"] = Figure.Texts(spans.Select(span => span.Row)),
                    ["base"] = Figure.Numbers(spans.Select(span => timesS[span.Episode.Start]), "F3"),
                    ["x"] = Figure.Numbers(
                        spans.Select(span =>
                            timesS[span.Episode.End - 1] - timesS[span.Episode.Start] + recording.PeriodS
                        )
                    ),
                    ["marker"] = new JsonObject { ["color"] = colour },
                    ["hoverinfo"] = "name",
                }
            );
    }

    private sealed class Stretch
    {
        public Stretch(Recording recording, string?[]? decided, double originS)
        {
            (Recording, Decided, OriginS) = (recording, decided, originS);
            WrongS = Enumerable.Range(0, recording.Rows).Count(IsWrong) * recording.PeriodS;
            string file = Path.GetFileName(recording.Name) + (recording.Side is null ? "" : $" {recording.Side}");
            string trial = recording.Trial.Length == 0 ? "" : $", {recording.Trial}";
            Place = $"{recording.Subject}, {file}{trial}, from {NumberText.Figure(FromS, 0),4} s";
        }

        public Recording Recording { get; }

        public string?[]? Decided { get; }

        public double OriginS { get; }

        public double FromS => Recording.TimesS[0] - OriginS;

        public double WrongS { get; }

        public string Place { get; }

        public bool IsWrong(int row) =>
            Decided is not null && Recording.IncludedLabel(row) is string truth && truth != Decided[row];
    }
}
