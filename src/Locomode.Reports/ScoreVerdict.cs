using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>The sentences with which a report of scores opens.</summary>
internal static class ScoreVerdict
{
    public static IEnumerable<string> Of(
        string who,
        Evaluation evaluation,
        IReadOnlyList<Recording> recordings,
        bool hasLabels
    )
    {
        var all = evaluation.Pooled;
        var people = evaluation
            .BySubject.Where(person => person.Value.Accuracy is not null)
            .OrderBy(person => person.Value.Accuracy)
            .ToList();
        if (all.Samples > 0)
        {
            yield return $"{who} is right on {NumberText.Figure(all.Accuracy)}% of the labelled samples of "
                + $"{NumberText.Amount(recordings)}.";
        }
        else
        {
            yield return hasLabels
                ? "No sample has a label to score."
                : $"{who} gives numbers and no labels. It was scored on {NumberText.Amount(recordings)}.";
        }

        if (all.CycleRmse is not null)
        {
            yield return $"Its position in the stride is off by {NumberText.Figure(all.CycleRmse)}% of a stride "
                + "(root mean square).";
        }

        foreach (var (name, scores) in all.Outputs.Where(output => output.Scores.Samples > 0))
        {
            yield return $"It has {name} right on {NumberText.Figure(scores.Accuracy)}%.";
        }

        foreach (var (name, errors) in all.Tally.Targets.Where(target => target.Value.Samples > 0))
        {
            yield return $"Its estimate of {name} is off by {OutputTables.Significant(errors.Rmse)} "
                + "(root mean square), "
                + $"{(errors.LosesToBaseline ? "which is no better than" : "against")} the naive baseline's "
                + $"{OutputTables.Significant(errors.BaselineRmse)}."
                + (
                    errors.Coverage is null
                        ? ""
                        : $" Its band holds {NumberText.Figure(errors.Coverage)}% of the samples."
                );
        }

        if (people.Count > 1)
        {
            yield return $"It does worst on {people[0].Key} "
                + $"({NumberText.Figure(people[0].Value.Accuracy)}%) and best on "
                + $"{people[^1].Key} ({NumberText.Figure(people[^1].Value.Accuracy)}%).";
        }

        var mistakes = all.Tally.Confusion.Where(cell => cell.Key.Truth != cell.Key.Decision).ToList();
        if (mistakes.Count > 0)
        {
            var ((truth, decision), samples) = mistakes.MaxBy(cell => (double)cell.Value / all.Support(cell.Key.Truth));
            yield return $"Its weakest point is taking {truth} for {decision}, in "
                + $"{NumberText.Figure(100.0 * samples / all.Support(truth))}% of {truth}.";
        }

        if (all.DelayMs is not null)
        {
            yield return all.Tally.HasPhases
                ? $"A phase's start is typically {NumberText.Figure(all.EventErrorMs(null), 0)} ms off."
                : $"It typically changes mode {NumberText.Figure(Math.Abs(all.DelayMs.Value), 0)} ms "
                    + $"{(all.DelayMs < 0 ? "before" : "after")} the label does, and switches falsely "
                    + $"{NumberText.Figure(all.FalseSwitchesPerMin)} times a minute in steady movement.";
        }
    }
}
