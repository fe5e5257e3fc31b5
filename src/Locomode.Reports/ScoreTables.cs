using Locomode.Learning.Experiments;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>Scores as tables. A column with nothing to measure is left out.</summary>
internal static class ScoreTables
{
    private static readonly Column[] Columns =
    [
        new("accuracy", 1, scores => scores.Accuracy),
        new("macro F1", 1, scores => scores.MacroF1),
        new("segments", 1, scores => scores.Tally.Segments.Percent),
        new("steady", 1, scores => scores.Tally.Steady.Percent),
        new("transition", 1, scores => scores.Tally.HasPhases ? null : scores.Tally.NearTransition.Percent),
        new("false/min", 2, scores => scores.FalseSwitchesPerMin),
        new("delay ms", 0, scores => scores.DelayMs),
        new("missed %", 1, scores => scores.MissedTransitions),
        new("event ms", 0, scores => scores.EventErrorMs(null)),
        new("cycle rmse", 2, scores => scores.CycleRmse),
    ];

    public static TextTable ByPerson(Evaluation evaluation)
    {
        var columns = Columns.Where(column => column.Score(evaluation.Pooled) is not null).ToList();
        var rows = evaluation
            .BySubject.Concat(evaluation.BySide.Select(side => KeyValuePair.Create($"all, {side.Key}", side.Value)))
            .Append(new("all", evaluation.Pooled));
        return TextTable.Of(
            ["person", .. columns.Select(column => column.Name)],
            rows.Select(row => columns.Select(column => column.Text(row.Value)).Prepend(row.Key))
        );
    }

    public static TextTable ByLabel(Scores scores) =>
        TextTable.Of(
            ["label", "samples", "precision", "recall", "F1", "AUC", "latency ms"],
            scores.Labels.Select(label =>
                new[]
                {
                    label,
                    NumberText.Figure(scores.Support(label), 0),
                    NumberText.Figure(scores.Precision(label)),
                    NumberText.Figure(scores.Recall(label)),
                    NumberText.Figure(scores.F1(label)),
                    NumberText.Figure(scores.Auc(label), 3),
                    NumberText.Figure(scores.LatencyMs(label), 0),
                }
            )
        );

    public static TextTable Confusion(Scores scores) =>
        TextTable.Of(
            ["truth \\ decision", .. scores.Labels],
            scores.Labels.Select(truth =>
                scores.Labels.Select(label => NumberText.Figure(scores.Count(truth, label), 0)).Prepend(truth)
            )
        );

    /// <summary>Each score with, in brackets, its standard deviation over people.</summary>
    public static TextTable ByMethod(CrossValidation[] results)
    {
        var columns = Columns
            .Where(column => results.Any(one => column.Score(one.Evaluation.Pooled) is not null))
            .ToList();
        return TextTable.Of(
            ["method", .. columns.Select(column => column.Name), "AUC", "parameters", "us/decision"],
            results.Select(result =>
                (string[])
                    [
                        result.Settings.Method.Name,
                        .. columns.Select(column =>
                            NumberText.Spread(
                                column.Score(result.Evaluation.Pooled),
                                result.Evaluation.Spread(column.Score),
                                column.Decimals
                            )
                        ),
                        NumberText.Figure(result.Evaluation.Pooled.MacroAuc, 3),
                        NumberText.Figure(result.Parameters, 0),
                        NumberText.Figure(result.MicrosecondsPerDecision),
                    ]
            )
        );
    }

    public static TextTable AccuracyByPersonAndMethod(CrossValidation[] results) =>
        TextTable.Of(
            ["person", .. results.Select(result => result.Settings.Method.Name)],
            results[0]
                .Evaluation.BySubject.Keys.Select(person =>
                    results
                        .Select(result => NumberText.Figure(result.Evaluation.BySubject[person].Accuracy))
                        .Prepend(person)
                )
        );

    public static TextTable BeforeAndAfter(Scores before, Scores after) =>
        TextTable.Of(
            ["label", "samples", "recall before", "recall after"],
            before
                .Labels.Where(label => before.Support(label) > 0)
                .Select(label =>
                    new[]
                    {
                        label,
                        NumberText.Figure(before.Support(label), 0),
                        NumberText.Figure(before.Recall(label)),
                        NumberText.Figure(after.Recall(label)),
                    }
                )
        );

    public static TextTable Of(LearningCurve curve) =>
        TextTable.Of(
            [curve.Unit, .. curve.Summary.Select(point => point.Series).Distinct()],
            curve
                .Summary.GroupBy(point => point.Amount)
                .Select(row =>
                    row.Select(point => NumberText.Spread(point.Mean, point.Spread)).Prepend(NumberText.Short(row.Key))
                )
        );

    /// <summary>For each person, the share that is wrong and ok, and that of each reason that occurs.</summary>
    public static TextTable Reasons(Evaluation evaluation)
    {
        var reasons = ReasonsIn(evaluation.Pooled);
        return TextTable.Of(
            ["person", "wrong and ok", .. reasons.Select(reason => reason.Name())],
            evaluation.BySubject.Append(new("all", evaluation.Pooled)).Select(row => Row(row.Key, row.Value))
        );

        string[] Row(string name, Scores scores) =>
            [
                name,
                NumberText.Figure(scores.WrongOkShare),
                .. reasons.Select(one => NumberText.Figure(scores.Share(one))),
            ];
    }

    public static string Statuses(Scores scores)
    {
        string reasons = string.Join(
            ", ",
            ReasonsIn(scores).Select(reason => $"{reason.Name()} {NumberText.Figure(scores.Share(reason), 2)}%")
        );
        string notOk = reasons.Length > 0 ? $" Not ok: {reasons}." : "";
        return scores.Samples == 0
            ? notOk.Trim()
            : $"Accuracy {NumberText.Figure(scores.Accuracy)}%; {NumberText.Figure(scores.SureAccuracy)}% with the "
                + $"{NumberText.Figure(scores.Share(DecisionStatus.Unsure))}% of unsure samples set aside. "
                + $"Faults: {NumberText.Figure(scores.Share(DecisionStatus.Fault), 2)}% of samples.\n"
                + $"Wrong and ok: {NumberText.Figure(scores.WrongOkShare)}% of samples.{notOk}";
    }

    private static DecisionReason[] ReasonsIn(Scores scores) =>
        [.. Enum.GetValues<DecisionReason>().Skip(1).Where(reason => scores.Share(reason) > 0)];

    private sealed record Column(string Name, int Decimals, Func<Scores, double?> Score)
    {
        public string Text(Scores scores) => NumberText.Figure(Score(scores), Decimals);
    }
}
