using System.CommandLine;
using Locomode.Checks;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Scoring;
using Locomode.Reports;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var data = Flags.Data();
        var json = Flags.Json();
        var command = new Command("evaluate", "Score a model on labelled recordings.") { modelPath, data, json };
        var reporting = new ReportFlag(command);
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var model = Flags.LoadModel(parsed.GetRequiredValue(modelPath));
            var recordings = CycleFlags.LoadFor(parsed.GetRequiredValue(data), reading.Read(parsed, model), terminal);
            string[] cautions =
            [
                .. ScoringChecks.Cautions(model, recordings),
                .. CycleLabelling.Cautions(recordings, model),
            ];
            var report = new ScoreReport(recordings);
            bool reported = reporting.IsGiven(parsed);
            var findings = new InputFindings();
            Action<Playback> see = findings.See;
            var evaluation = Evaluation.Of(model, recordings, new TrainingRun(), see + (reported ? report.See : null));
            cautions =
            [
                .. cautions,
                .. new[] { LabelChecks.NoChanges(recordings) }.OfType<string>(),
                .. findings.Warnings(),
                .. ScoringChecks.Baselines(evaluation.Pooled),
            ];
            cautions.ToList().ForEach(terminal.Warn);
            reporting.Write(parsed, terminal, () =>
                report.OfModel(parsed.GetRequiredValue(modelPath), evaluation, cautions)
            );
            if (parsed.GetValue(json))
            {
                var result = ScoresJson.Of(evaluation);
                result["warnings"] = JsonText.Array(cautions);
                terminal.PrintJson(result);
            }
            else
            {
                ScorePrinter.Print(terminal, evaluation);
            }
        });
        return command;
    }
}
