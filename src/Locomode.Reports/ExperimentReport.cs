using Locomode.Learning.Experiments;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>An experiment's results as words, tables and a page.</summary>
internal sealed class ExperimentReport(Experiment experiment, ExperimentResults results, SensorSelection? selection)
{
    private const int MostFailuresShown = 20;

    private const string Optimistic =
        "That figure is optimistic: the same people chose it and scored it. Confirm it on people who were not "
        + "in this experiment.";

    private readonly Comparison? _comparison = Comparison.Of(results.Groups.Select(group => group.Rival));

    private static readonly string[] ShownScores =
    [
        "accuracy",
        "macro_f1",
        "segment_accuracy",
        "false_switches_per_min",
        "delay_ms",
        "cycle_rmse",
        "latency_ms",
    ];

    public IEnumerable<string> Sentences
    {
        get
        {
            yield return $"{NumberText.Count(results.Jobs.Count, "job")}, split by {experiment.Protocol.Name}. "
                + $"{experiment.Protocol.Meaning}";
            if (selection is not null)
            {
                yield return "The smallest set of sensors within a point of all of them is "
                    + $"{string.Join(", ", selection.Smallest.Sensors)}, "
                    + $"with {NumberText.Figure(selection.Smallest.Accuracy)}%. {Optimistic}";
                if (!selection.IsSmallestSure)
                {
                    yield return "These people do not rule out that it loses more than a point.";
                }
            }
            else if (_comparison is { } comparison)
            {
                double? mean = results.Groups.First(group => group.Name == comparison.Leader.Name).Mean(comparison.Key);
                string figure = comparison.HigherIsBetter
                    ? $"{NumberText.Figure(mean)}%"
                    : OutputTables.Significant(mean);
                yield return $"{ComparisonText.Verdict(comparison, "setting")} It has {figure}. {Optimistic}";
            }
        }
    }

    public IEnumerable<(string Heading, TextTable Table)> Tables
    {
        get
        {
            if (selection is null)
            {
                yield return ("The mean over folds and seeds, and in brackets the standard deviation", BySetting());
                if (_comparison is { } comparison)
                {
                    yield return (
                        ComparisonText.Heading(comparison),
                        ComparisonText.Table(comparison, "setting", comparison.Leader)
                    );
                }

                yield break;
            }

            yield return (
                "What accuracy loses without each sensor",
                TextTable.Of(
                    ["sensor", "points lost"],
                    selection.Ranking.Select(sensor => new[] { sensor.Name, NumberText.Figure(sensor.Loss, 2) })
                )
            );
            yield return (
                "The most needed sensors alone",
                TextTable.Of(
                    ["sensors", "accuracy", "deviation"],
                    selection.Sets.Select(set =>
                        new[]
                        {
                            string.Join(", ", set.Sensors),
                            NumberText.Figure(set.Accuracy),
                            NumberText.Figure(set.Spread),
                        }
                    )
                )
            );
            yield return ("What is lost against all the sensors, paired by person", PairedLosses(selection));
        }
    }

    public Page Page()
    {
        var page = new Page($"The experiment {Path.GetFileName(experiment.Path)}");
        page.Answer(Sentences);
        int untold = results.Failures.Count - MostFailuresShown;
        string?[] more =
        [
            untold > 0 ? $"and {NumberText.Count(untold, "more job")} failed" : null,
            experiment.Protocol.Caution,
        ];
        page.Cautions(results.Failures.Take(MostFailuresShown).Concat(more).OfType<string>());
        foreach (var (heading, table) in Tables)
        {
            page.Section(heading);
            page.Table(table);
        }

        page.Section("By setting", "The mean over folds and seeds, and one standard deviation either side.");
        var drawn = experiment.Scores.Prepend("accuracy").Append("latency_ms").Distinct();
        page.Charts([.. drawn.Where(IsMeasured).Select(key => (key, Chart(key)))]);
        return page;
    }

    private static TextTable PairedLosses(SensorSelection selection)
    {
        var without = selection.Ranking.Select(sensor => Row($"all but {sensor.Name}", sensor.PairedLoss));
        var alone = selection.Sets.SkipLast(1).Select(set => Row(string.Join(", ", set.Sensors), set.Loss));
        return TextTable.Of(["sensors", "lost per person", .. ComparisonText.IntervalHeads], without.Concat(alone));

        static string[] Row(string name, PairedDifference? loss) =>
            [name, NumberText.Figure(loss?.Mean, 2), .. ComparisonText.Interval(loss)];
    }

    private bool IsMeasured(string score) => results.Groups.Any(group => group.Mean(score) is not null);

    private Figure Chart(string score)
    {
        var figure = new Figure("", score == "accuracy" ? "accuracy (%)" : score, 480);
        figure.Dots(
            score,
            Palette.At(0),
            results.Groups.Select(group => group.Name),
            results.Groups.Select(group => group.Mean(score) ?? double.NaN),
            results.Groups.Select(group => group.Spread(score) ?? 0)
        );
        return figure;
    }

    private TextTable BySetting()
    {
        string[] keys = [.. ShownScores.Union(experiment.Scores).Where(IsMeasured)];
        var rows = results.Groups.Select(group =>
        {
            var scores = keys.Select(key => NumberText.Spread(group.Mean(key), group.Spread(key)));
            return (string[])[group.Name, $"{group.Runs.Length}", .. scores];
        });
        return TextTable.Of(["setting", "runs", .. keys], rows);
    }
}
