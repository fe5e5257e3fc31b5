using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>The scores of the transitions that a model reports as tables, each with its heading.</summary>
internal static class TransitionTables
{
    public static IEnumerable<(string Heading, TextTable Table)> Of(Evaluation evaluation)
    {
        if (evaluation.Pooled.Tally.Transitions is not { } all)
        {
            yield break;
        }

        var people = evaluation.BySubject.Append(new("all", evaluation.Pooled));
        var byPerson = TextTable.Of(
            ["person", .. all.Figures.Select(figure => Head(figure.Key))],
            people.Select(person => Row(person.Key, person.Value.Tally.Transitions ?? new()))
        );
        foreach (var (key, _) in all.Figures)
        {
            byPerson = byPerson.Explaining(Head(key), Glossary.Meaning($"transitions.{key}")!);
        }

        yield return ("Steady against transition", byPerson.WithoutEmptyColumns());
        string[] header = ["transition", "samples", "precision", "recall", "most often taken for"];
        yield return (
            "Each transition",
            TextTable
                .Of(header, all.Labels.Select(label => Row(all, label)))
                .Explaining("transition", "A change from one mode to another, or the steady movement between changes.")
                .Explaining("most often taken for", "The commonest wrong answer on its samples.")
        );
    }

    private static string Head(string key) => key.Replace("_accuracy", "", StringComparison.Ordinal).Replace('_', ' ');

    private static string[] Row(string person, TransitionTally tally) =>
        [person, .. tally.Figures.Select(figure => NumberText.Figure(figure.Value))];

    private static string[] Row(TransitionTally tally, string label) =>
        [
            label,
            NumberText.Figure(tally.Support(label), 0),
            NumberText.Figure(tally.Precision(label)),
            NumberText.Figure(tally.Recall(label)),
            tally
                .Labels.Where(other => other != label && tally.Count(label, other) > 0)
                .MaxBy(other => tally.Count(label, other))
                ?? "",
        ];
}
