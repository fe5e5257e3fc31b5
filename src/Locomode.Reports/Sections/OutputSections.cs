using System.Text.Json.Nodes;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>The pictures of a model's further outputs.</summary>
internal static class OutputSections
{
    public static void AddTo(Page page, Scores scores)
    {
        foreach (var (name, own) in scores.Outputs.Where(output => output.Scores.Samples > 0))
        {
            page.Section($"Which labels of {name} are confused");
            page.Chart(ScoreCharts.Confusion(own));
        }

        if (scores.Tally.Cycle.Samples > 0)
        {
            page.Section(
                "The cycle",
                "In percent of a stride. An estimate just across the wrap is drawn beyond 0 or 100."
            );
            AddCharts(page, "cycle", scores.Tally.Cycle, scale: 100);
        }

        foreach (var (name, errors) in scores.Tally.Targets.Where(target => target.Value.Samples > 0))
        {
            page.Section(
                $"The estimate of {name}",
                "In the units of its column. On the line, the estimate is right. "
                    + "The naive baseline is the training mean, or for a forecast of a channel its present value."
            );
            AddCharts(page, name, errors, scale: 1);
        }
    }

    private static void AddCharts(Page page, string name, ErrorTally errors, double scale)
    {
        int points = errors.Points.Count;
        string some = points < errors.Samples ? $", at {points} of the {errors.Samples} samples" : "";
        page.Chart(AgainstTruth(name, errors, scale), $"Estimate against truth{some}");
        if (errors.RmseOverStride.Any(double.IsFinite))
        {
            var figure = new Figure("stride (%)", $"root-mean-square error of {name}");
            var middles = Enumerable
                .Range(0, ErrorTally.StrideBins)
                .Select(bin => 100 * (bin + 0.5) / ErrorTally.StrideBins);
            figure.Line(name, Palette.At(0), middles, errors.RmseOverStride.Select(error => scale * error));
            figure.Layout["yaxis"]!["rangemode"] = "tozero";
            page.Chart(figure, "Error over the stride");
        }
    }

    private static Figure AgainstTruth(string name, ErrorTally errors, double scale)
    {
        double[] truths = [.. errors.Points.Select(point => scale * point.Truth)];
        var figure = new Figure($"true {name}", $"estimated {name}");
        figure.Layout["showlegend"] = false;
        var points = new JsonObject
        {
            ["x"] = Figure.Numbers(truths),
            ["y"] = Figure.Numbers(errors.Points.Select(point => scale * point.Estimate)),
            ["mode"] = "markers",
            ["marker"] = new JsonObject
            {
                ["color"] = Palette.At(0),
                ["size"] = 3,
                ["opacity"] = 0.4,
            },
        };
        figure.Add("scatter", name, points);
        double[] ends = [truths.Min(), truths.Max()];
        figure.Line("right", "#1c2430", ends, ends, width: 1);
        return figure;
    }
}
