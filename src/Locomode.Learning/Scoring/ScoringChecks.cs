using System.Globalization;
using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Learning.Scoring;

/// <summary>What a reader of a model's scores on some recordings must know.</summary>
internal static class ScoringChecks
{
    public static IEnumerable<string> Cautions(Model model, IReadOnlyList<Recording> recordings)
    {
        string[] labels = Names.Sorted(recordings.SelectMany(one => one.Labels.Distinct()).OfType<string>().Distinct());
        bool hasFurther = recordings.Any(one =>
            one.Outputs.Skip(1).Any(column => Enumerable.Range(0, one.Rows).Any(column.IsKnownAt))
        );
        string? scored = recordings.LabelColumn();
        if (!hasFurther && scored is null)
        {
            throw new InputException(
                $"{recordings[0].Name}: no label column was found to score against. Name it with --label COLUMN."
            );
        }

        if (labels.Length == 0 && !hasFurther)
        {
            yield return "no row has a label, so there is nothing to score";
        }

        string[] seen = [.. recordings.Subjects().Intersect(model.Parts.Provenance.Subjects, Names.Comparer)];
        if (seen.Length > 0)
        {
            yield return $"the model was trained on {Names.List(seen)}, so these scores overstate what it does for "
                + "a new person; 'locomode crossval' measures that";
        }

        string learned = model.Parts.Outputs.Leading.Name;
        bool isOtherColumn = learned != "" && scored is not null && !Names.Comparer.Equals(learned, scored);
        if (isOtherColumn && !labels.Any(model.Labels.Contains))
        {
            yield return $"the labels are from the column '{scored}', but the model learned '{learned}'; "
                + "--label chooses";
        }

        string[] unknown = [.. labels.Except(model.Labels)];
        if (unknown.Length > 0)
        {
            yield return $"the model does not know the labels {Names.List(unknown)}, so their samples count as wrong; "
                + $"it has {Names.List(model.Labels)}";
        }
    }

    /// <summary>One for each target that the model estimates no better than its baseline does.</summary>
    public static IEnumerable<string> Baselines(Scores scores) =>
        scores
            .Tally.Targets.Where(target => target.Value.LosesToBaseline)
            .Select(target =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the model does not beat the naive baseline for {target.Key}: its error is "
                        + $"{target.Value.Rmse:G3}, and the baseline's {target.Value.BaselineRmse:G3}"
                )
            );
}
