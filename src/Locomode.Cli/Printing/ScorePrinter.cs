using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Scoring;
using Locomode.Reports;

namespace Locomode.Cli.Printing;

/// <summary>Scores for people.</summary>
internal static class ScorePrinter
{
    public static void Print(Terminal terminal, Evaluation evaluation)
    {
        if (ScoreTables.ByPerson(evaluation) is { HasFigures: true } byPerson)
        {
            terminal.PrintTable(byPerson);
        }

        if (evaluation.Pooled.Samples > 0)
        {
            terminal.PrintTable(ScoreTables.ByLabel(evaluation.Pooled));
            terminal.PrintTable(ScoreTables.Confusion(evaluation.Pooled));
        }

        terminal.PrintTables(OutputTables.Of(evaluation).Concat(TransitionTables.Of(evaluation)));
        terminal.Print(ScoreTables.Statuses(evaluation.Pooled));
    }

    public static void Compare(Terminal terminal, CrossValidation[] results)
    {
        terminal.PrintTables([
            ("Each score, and in brackets its standard deviation over people", ScoreTables.ByMethod(results)),
            ("Accuracy for each person", ScoreTables.AccuracyByPersonAndMethod(results)),
        ]);
        if (CrossValidation.Compare(results) is { } comparison)
        {
            var table = ComparisonText.Table(comparison, "method", comparison.Rivals[0]);
            terminal.PrintTables([(ComparisonText.Heading(comparison), table)]);
            terminal.Print(ComparisonText.Verdict(comparison, "method"));
        }
    }
}
