using Locomode.Learning.Scoring;
using Locomode.Learning.Splits;

namespace Locomode.Cli.Printing;

/// <summary>Scores as tables for people. A column with nothing to measure is left out.</summary>
internal static class ScorePrinter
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

    public static void Print(Terminal terminal, Evaluation evaluation)
    {
        var all = evaluation.Pooled;
        var columns = Columns.Where(column => column.Score(all) is not null).ToList();
        terminal.PrintTable(
            ["person", .. columns.Select(column => column.Name)],
            evaluation.BySubject
                .Concat(evaluation.BySide.Select(side => KeyValuePair.Create($"all, {side.Key}", side.Value)))
                .Append(new("all", all))
                .Select(person => columns.Select(column => column.Text(person.Value)).Prepend(person.Key)));
        terminal.PrintTable(
            ["label", "samples", "precision", "recall", "F1", "AUC", "latency ms"],
            all.Labels.Select(label => new[]
            {
                label,
                Words.Figure(all.Support(label), 0),
                Words.Figure(all.Precision(label)),
                Words.Figure(all.Recall(label)),
                Words.Figure(all.F1(label)),
                Words.Figure(all.Auc(label), 3),
                Words.Figure(all.LatencyMs(label), 0),
            }));
        terminal.PrintTable(
            ["truth \\ decision", .. all.Labels],
            all.Labels.Select(truth => all.Labels.Select(label => Words.Figure(all.Count(truth, label), 0)).Prepend(truth)));
        terminal.Print(
            $"Accuracy {Words.Figure(all.Accuracy)}%; {Words.Figure(all.SureAccuracy)}% with the "
            + $"{Words.Figure(all.Share(DecisionStatus.Unsure))}% of unsure samples set aside. "
            + $"Faults: {Words.Figure(all.Share(DecisionStatus.Fault), 2)}% of samples.");
    }

    public static void Compare(Terminal terminal, CrossValidation[] results)
    {
        var columns = Columns.Where(column => results.Any(one => column.Score(one.Evaluation.Pooled) is not null)).ToList();
        terminal.PrintTable(
            ["method", .. columns.Select(column => column.Name), "AUC", "parameters", "us/decision"],
            results.Select(result => (string[])
            [
                result.Settings.Method.Name,
                .. columns.Select(column => $"{column.Text(result.Evaluation.Pooled)} "
                    + $"({Words.Figure(result.Evaluation.Spread(column.Score), column.Decimals)})"),
                Words.Figure(result.Evaluation.Pooled.Labels.Average(result.Evaluation.Pooled.Auc), 3),
                Words.Figure(result.Parameters, 0),
                Words.Figure(result.MicrosecondsPerDecision),
            ]));
        terminal.Print("In brackets: the standard deviation over people. Accuracy for each person:\n");
        terminal.PrintTable(
            ["person", .. results.Select(result => result.Settings.Method.Name)],
            results[0].Evaluation.BySubject.Keys.Select(person =>
                results.Select(result => Words.Figure(result.Evaluation.BySubject[person].Accuracy)).Prepend(person)));
    }

    private sealed record Column(string Name, int Decimals, Func<Scores, double?> Score)
    {
        public string Text(Scores scores) => Words.Figure(Score(scores), Decimals);
    }
}
