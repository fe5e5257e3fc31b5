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

        var names = all.Figures.Select(figure =>
            figure.Key.Replace("_accuracy", "", StringComparison.Ordinal).Replace('_', ' ')
        );
        var people = evaluation.BySubject.Append(new("all", evaluation.Pooled));
        yield return (
            "Steady against transition",
            TextTable.Of(
                ["person", .. names],
                people.Select(person => Row(person.Key, person.Value.Tally.Transitions ?? new()))
            )
        );
        yield return (
            "Each transition",
            TextTable.Of(
                ["transition", "samples", "precision", "recall", "most often taken for"],
                all.Labels.Select(label => Row(all, label))
            )
        );
    }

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
