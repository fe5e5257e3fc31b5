using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>The scores of a model's further outputs as tables, each with its heading.</summary>
internal static class OutputTables
{
    public static IEnumerable<(string Heading, TextTable Table)> Of(Evaluation evaluation)
    {
        var all = evaluation.Pooled.Tally;
        var people = evaluation.BySubject.Append(new("all", evaluation.Pooled)).ToList();
        foreach (string name in all.Outputs.Keys)
        {
            yield return ($"The column {name}", ScoreTables.ByPerson(evaluation.OfOutput(name)));
        }

        foreach (string name in all.Targets.Keys)
        {
            var rows = people.Select(person => Row(person.Key, person.Value.Tally.Targets[name]));
            yield return (
                $"The target {name}",
                TextTable.Of(["person", "rmse", "mae", "r2", "baseline rmse", "in band %", "band width"], rows)
            );
        }

        var costly = evaluation
            .Pooled.Outputs.Prepend((Name: "", Scores: evaluation.Pooled))
            .SelectMany(CostRows)
            .ToList();
        if (costly.Count > 0)
        {
            yield return ("The costly errors", TextTable.Of(["error", "cost", "% of the truth", "longest, s"], costly));
        }

        if (all.StepEvent is not null)
        {
            string[] header = ["person", "steady steps", "right %", "transitional steps", "right %"];
            var rows = people.Select(person => Row(person.Key, person.Value.Tally));
            yield return ($"The mode at each start of {all.StepEvent}", TextTable.Of(header, rows));
        }
    }

    private static IEnumerable<string[]> CostRows((string Name, Scores Scores) output) =>
        output.Scores.CostlyErrors.Select(error =>
            new[]
            {
                $"{(output.Name is "" ? "" : $"{output.Name}: ")}{error.Truth} as {error.Decision}",
                NumberText.Short(error.Cost),
                NumberText.Figure(error.Rate),
                NumberText.Figure(error.LongestS, 2),
            }
        );

    private static string[] Row(string person, ErrorTally errors) =>
        [
            person,
            Significant(errors.Rmse),
            Significant(errors.Mae),
            NumberText.Figure(errors.R2, 3),
            Significant(errors.BaselineRmse),
            NumberText.Figure(errors.Coverage),
            Significant(errors.BandWidth),
        ];

    private static string[] Row(string person, Tally tally) =>
        [
            person,
            NumberText.Figure(tally.SteadySteps.All, 0),
            NumberText.Figure(tally.SteadySteps.Percent),
            NumberText.Figure(tally.TransitionalSteps.All, 0),
            NumberText.Figure(tally.TransitionalSteps.Percent),
        ];

    /// <summary>Three digits, since a target may be in any units.</summary>
    public static string Significant(double? value) =>
        NumberText.Figure(value, value > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(value.Value)), 0, 12) : 0);
}
