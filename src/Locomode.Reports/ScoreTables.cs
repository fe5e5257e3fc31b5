using Locomode.Learning.Experiments;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>Scores as tables. One that does not apply to the model, or has nothing to measure, is left out.</summary>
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

    public static TextTable ByLabel(Scores scores)
    {
        // Latency waits for 100 ms of right decisions, which is longer than some phases last.
        bool phases = scores.Tally.HasPhases;
        string[] header = ["label", "samples", "precision", "recall", "F1", "AUC", phases ? "event ms" : "latency ms"];
        return TextTable.Of(header, scores.Labels.Select(Row)).WithoutEmptyColumns();

        string[] Row(string label) =>
            [
                label,
                NumberText.Figure(scores.Support(label), 0),
                NumberText.Figure(scores.Precision(label)),
                NumberText.Figure(scores.Recall(label)),
                NumberText.Figure(scores.F1(label)),
                NumberText.Figure(scores.Auc(label), 3),
                NumberText.Figure(phases ? scores.EventErrorMs(label) : scores.LatencyMs(label), 0),
            ];
    }

    public static TextTable Confusion(Scores scores)
    {
        const string corner = "truth \\ decision";
        var rows = scores.Labels.Select(truth =>
            scores.Labels.Select(label => NumberText.Figure(scores.Count(truth, label), 0)).Prepend(truth)
        );
        return TextTable
            .Of([corner, .. scores.Labels], rows)
            .Explaining(corner, "A row for each true label, and a column for each decision.")
            .Explaining(scores.Labels, "How many of the row's samples were decided to have this label.");
    }

    /// <summary>Each score with, in brackets, its standard deviation over people.</summary>
    public static TextTable ByMethod(CrossValidation[] results)
    {
        // With no labels, the targets' errors are all that tells the methods apart.
        var first = results[0].Evaluation.Pooled;
        Column[] targets = [.. first.Tally.Targets.Where(_ => first.Samples == 0).Select(TargetColumn)];
        Column[] columns = [.. Columns, .. targets];
        string[] header = ["method", .. columns.Select(column => column.Name), "AUC", "parameters", "us/decision"];
        return TextTable
            .Of(header, results.Select(Row))
            .Explaining(targets.Select(column => column.Name), Glossary.Meaning("rmse")!)
            .WithoutEmptyColumns();

        string[] Row(CrossValidation result) =>
            [
                result.Method,
                .. columns.Select(column => column.WithSpread(result.Evaluation)),
                NumberText.Figure(result.Evaluation.Pooled.MacroAuc, 3),
                NumberText.Figure(result.Parameters, 0),
                NumberText.Figure(result.MicrosecondsPerDecision),
            ];
    }

    public static TextTable AccuracyByPersonAndMethod(CrossValidation[] results)
    {
        string[] methods = [.. results.Select(result => result.Method)];
        var rows = results[0]
            .Evaluation.BySubject.Keys.Select(person =>
                results.Select(one => NumberText.Figure(one.Evaluation.BySubject[person].Accuracy)).Prepend(person)
            );
        return TextTable
            .Of(["person", .. methods], rows)
            .Explaining(methods, "The percentage of the person's labelled samples that this method decides rightly.")
            .WithoutEmptyColumns();
    }

    public static TextTable BeforeAndAfter(Scores before, Scores after)
    {
        var rows = before.Labels.Where(label => before.Support(label) > 0).Select(Row);
        return TextTable
            .Of(["label", "samples", "recall before", "recall after"], rows)
            .Explaining("recall before", "The percentage of those that the general model decides rightly.")
            .Explaining("recall after", "The percentage of those that the fitted model decides rightly.");

        string[] Row(string label) =>
            [
                label,
                NumberText.Figure(before.Support(label), 0),
                NumberText.Figure(before.Recall(label)),
                NumberText.Figure(after.Recall(label)),
            ];
    }

    public static TextTable Of(LearningCurve curve)
    {
        string[] series = [.. curve.Summary.Select(point => point.Series).Distinct()];
        var rows = curve
            .Summary.GroupBy(point => point.Amount)
            .Select(row =>
                row.Select(point => NumberText.Spread(point.Mean, point.Spread)).Prepend(NumberText.Short(row.Key))
            );
        return TextTable
            .Of([curve.Unit, .. series], rows)
            .Explaining(curve.Unit, "How much the models had to learn from.")
            .Explaining(series, "The mean percentage of samples that are right; in brackets, its standard deviation.");
    }

    /// <summary>For each person, the share that is wrong and ok, and that of each reason that occurs.</summary>
    public static TextTable Reasons(Evaluation evaluation)
    {
        var reasons = ReasonsIn(evaluation.Pooled);
        var table = TextTable.Of(
            ["person", "wrong and ok", .. reasons.Select(reason => reason.Name())],
            evaluation.BySubject.Append(new("all", evaluation.Pooled)).Select(row => Row(row.Key, row.Value))
        );
        return reasons
            .Aggregate(table, (explained, reason) => explained.Explaining(reason.Name(), Glossary.Meaning(reason)))
            .WithoutEmptyColumns();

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

    private static Column TargetColumn(KeyValuePair<string, ErrorTally> target) =>
        new(
            $"{target.Key} rmse",
            OutputTables.Decimals(target.Value.Rmse),
            scores => scores.Tally.Targets.GetValueOrDefault(target.Key)?.Rmse
        );

    private sealed record Column(string Name, int Decimals, Func<Scores, double?> Score)
    {
        public string Text(Scores scores) => NumberText.Figure(Score(scores), Decimals);

        public string WithSpread(Evaluation evaluation) =>
            NumberText.Spread(Score(evaluation.Pooled), evaluation.Spread(Score), Decimals);
    }
}
