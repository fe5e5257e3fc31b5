using System.Text.Json.Nodes;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;

namespace Locomode.Reports.Sections;

/// <summary>The pictures of a set of scores.</summary>
internal static class ScoreCharts
{
    public static Figure ByPerson(IEnumerable<(string Name, Evaluation Evaluation)> series)
    {
        var figure = new Figure("person", "accuracy (%)", 300);
        foreach (var (index, (name, evaluation)) in series.Index())
        {
            var accuracies = evaluation.BySubject.Values.Select(scores => scores.Accuracy ?? double.NaN);
            figure.Dots(name, index == 0 ? "#1c2430" : Palette.At(index + 5), evaluation.BySubject.Keys, accuracies);
        }

        return figure;
    }

    public static Figure Confusion(Scores scores) => Confusion(scores.Labels, scores.Count);

    public static Figure Confusion(string[] labels, Func<string, string, long> count)
    {
        var figure = new Figure("decision", "truth", 170 + (42 * labels.Length));
        var rows = labels.Select(truth => labels.Select(label => count(truth, label)).ToArray());
        var map = figure.Heatmap(
            rows.Select(row => row.Select(samples => Math.Round(100.0 * samples / row.Sum(), 1))),
            "% of the truth's samples"
        );
        map["x"] = Figure.Texts(labels);
        map["y"] = Figure.Texts(labels);
        map["zmin"] = 0;
        map["zmax"] = 100;
        map["texttemplate"] = "%{z}";
        figure.Layout["xaxis"]!["type"] = "category";
        figure.Layout["yaxis"]!["type"] = "category";
        figure.Layout["yaxis"]!["autorange"] = "reversed";
        return figure;
    }

    public static Figure Delays(Scores scores, Palette palette)
    {
        var figure = new Figure("delay (ms); below 0 is early", "change into", 130 + (42 * scores.Labels.Length));
        figure.Layout["showlegend"] = false;
        figure.Layout["yaxis"]!["type"] = "category";
        figure.Layout["yaxis"]!["autorange"] = "reversed";
        foreach (string label in scores.Labels)
        {
            var delaysMs = scores
                .Tally.Changes.Where(change => change.To == label)
                .Select(change => 1000 * change.DelayS)
                .OfType<double>();
            figure.Add(
                "box",
                label,
                new()
                {
                    ["x"] = Figure.Numbers(delaysMs, "F0"),
                    ["marker"] = new JsonObject { ["color"] = palette[label] },
                }
            );
        }

        return figure;
    }

    public static Figure Roc(Scores scores, Palette palette)
    {
        var figure = new Figure("false positive rate (%)", "true positive rate (%)", 400);
        foreach (string label in scores.Labels.Where(label => scores.Auc(label) is not null))
        {
            var points = scores.Tally.Curves[label].Points(leastDistance: 0.002);
            figure.Line(
                $"{label} (AUC {NumberText.Figure(scores.Auc(label), 3)})",
                palette[label],
                points.Select(point => 100 * point.FalseRate),
                points.Select(point => 100 * point.TrueRate)
            );
        }

        return figure;
    }
}
