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
        foreach (string name in evaluation.Pooled.Outputs.Where(one => one.Scores.Samples > 0).Select(one => one.Name))
        {
            yield return ($"The column {name}", ScoreTables.ByPerson(evaluation.OfOutput(name)));
        }

        foreach (string name in all.Targets.Keys)
        {
            var rows = people.Select(person => Row(person.Key, person.Value.Tally.Targets[name]));
            string[] header = ["person", "rmse", "mae", "r2", "baseline rmse", "in band %", "band width"];
            if (TextTable.Of(header, rows).WithoutEmptyColumns() is { HasFigures: true } table)
            {
                yield return ($"The target {name}", table);
            }
        }

        var costly = evaluation
            .Pooled.Outputs.Prepend((Name: "", Scores: evaluation.Pooled))
            .SelectMany(CostRows)
            .ToList();
        if (costly.Count > 0)
        {
            yield return ("The costly errors", Costs(costly));
        }

        if (all.StepEvent is not null && (all.SteadySteps + all.TransitionalSteps).All > 0)
        {
            var rows = people.Select(person => Row(person.Key, person.Value.Tally));
            yield return ($"The mode at each start of {all.StepEvent}", Steps(rows));
        }
    }

    private static TextTable Costs(IEnumerable<string[]> rows) =>
        TextTable
            .Of(["error", "cost", "% of the truth", "longest, s"], rows)
            .Explaining("error", "A true label, and the wrong decision that the rules make costly.")
            .Explaining("cost", "How many ordinary errors it counts as.")
            .Explaining("% of the truth", "The percentage of the true label's samples with this error.")
            .Explaining("longest, s", "The longest time for which it went on.");

    private static TextTable Steps(IEnumerable<string[]> rows) =>
        TextTable
            .Of(["person", "steady steps", "steady right %", "transitional steps", "transitional right %"], rows)
            .Explaining("steady steps", "How many steps have the same true mode as the step before.")
            .Explaining("transitional steps", "How many steps have another true mode than the step before.")
            .Explaining(
                ["steady right %", "transitional right %"],
                "The percentage of those steps whose mode is decided rightly when the phase truly starts."
            )
            .WithoutEmptyColumns();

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

    public static string Significant(double? value) => NumberText.Figure(value, Decimals(value));

    /// <summary>As many as give three digits, since a target may be in any units.</summary>
    public static int Decimals(double? value) =>
        value > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(value.Value)), 0, 12) : 0;
}
