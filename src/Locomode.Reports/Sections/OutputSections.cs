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
            page.Charts(Charts("cycle", scores.Tally.Cycle, scale: 100));
        }

        foreach (var (name, errors) in scores.Tally.Targets.Where(target => target.Value.Samples > 0))
        {
            page.Section(
                $"The estimate of {name}",
                "In the units of its column. On the line, the estimate is right. "
                    + "The naive baseline is the training mean, or for a forecast of a channel its present value."
            );
            page.Charts(Charts(name, errors, scale: 1));
        }
    }

    private static List<(string, Figure)> Charts(string name, ErrorTally errors, double scale)
    {
        List<(string, Figure)> charts = [("Estimate against truth", AgainstTruth(name, errors, scale))];
        if (errors.RmseOverStride.Any(double.IsFinite))
        {
            var figure = new Figure("stride (%)", $"root-mean-square error of {name}");
            var middles = Enumerable
                .Range(0, ErrorTally.StrideBins)
                .Select(bin => 100 * (bin + 0.5) / ErrorTally.StrideBins);
            figure.Line(name, Palette.At(0), middles, errors.RmseOverStride.Select(error => scale * error));
            figure.Layout["yaxis"]!["rangemode"] = "tozero";
            charts.Add(("Error over the stride", figure));
        }

        return charts;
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
