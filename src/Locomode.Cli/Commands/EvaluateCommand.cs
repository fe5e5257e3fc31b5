using System.CommandLine;
using Locomode.Checks;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Examples;
using Locomode.Learning.Scoring;
using Locomode.Learning.Scoring.Given;
using Locomode.Reports;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var scored = Flags.Path(
            "MODEL",
            "A model file; or any model's decisions, as a CSV or a folder laid out like DATA."
        );
        var data = Flags.Data();
        var json = Flags.Json();
        var command = new Command("evaluate", "Score a model, or its decisions, on labelled recordings.")
        {
            scored,
            data,
            json,
        };
        var reporting = new ReportFlag(command);
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(scored);
            string[] paths = parsed.GetRequiredValue(data);
            var model = Flags.AreDecisions(path) ? null : Flags.LoadModel(path);
            var options = reading.Read(parsed, model);
            var (recordings, score) = model is null
                ? OfDecisions(path, paths, options, terminal)
                : OfModel(model, paths, options, terminal);
            var report = new ScoreReport(recordings);
            var (evaluation, found) = score(reporting.IsGiven(parsed) ? report.See : null);
            string[] cautions =
            [
                .. found,
                .. new[] { LabelChecks.NoChanges(recordings) }.OfType<string>(),
                .. ScoringChecks.Baselines(evaluation.Pooled),
            ];
            cautions.ToList().ForEach(terminal.Warn);
            var origin = GivenCall.Origin(parsed, recordings, model);
            if (model is null)
            {
                var choices = new Dictionary<string, string[]>(origin.Call.Choices)
                {
                    ["decisions"] = [GivenCall.Described(path)],
                };
                origin = origin with { Call = origin.Call with { Choices = choices } };
            }

            reporting.Write(parsed, terminal, origin, () => report.OfModel(path, evaluation, cautions));
            if (parsed.GetValue(json))
            {
                var result = ScoresJson.Of(evaluation);
                result["warnings"] = JsonText.Array(cautions);
                terminal.PrintJson(origin.In(result));
            }
            else
            {
                ScorePrinter.Print(terminal, evaluation);
            }
        });
        return command;
    }

    private static (List<Recording>, Scoring) OfModel(
        Model model,
        string[] paths,
        ReadOptions options,
        Terminal terminal
    )
    {
        var recordings = CycleFlags.LoadFor(paths, options, terminal);
        string[] cautions =
        [
            .. ScoringChecks.Cautions(model, recordings),
            .. CycleLabelling.Cautions(recordings, model),
        ];
        return (recordings, Score);

        (Evaluation, string[]) Score(Action<Playback>? observe)
        {
            var findings = new InputFindings();
            var evaluation = Evaluation.Of(model, recordings, new TrainingRun(), findings.See + observe);
            return (evaluation, [.. cautions, .. findings.Warnings()]);
        }
    }

    private static (List<Recording>, Scoring) OfDecisions(
        string path,
        string[] paths,
        ReadOptions options,
        Terminal terminal
    )
    {
        var files = FileSearch.Find(paths, options, _ => { });
        var recordings = DataSet.Load(
            paths,
            DecisionColumns.Reading(path, files, options, terminal.Warn),
            terminal.Warn
        );
        if (recordings[0].Outputs.Length == 1 && recordings.LabelColumn() is null)
        {
            throw new InputException(
                $"{recordings[0].Name}: no label column was found to score against. Name it with --label COLUMN."
            );
        }

        var plan = DecisionFile.Find(path, files, recordings);
        return (recordings, Score);

        (Evaluation, string[]) Score(Action<Playback>? observe)
        {
            var evaluation = new GivenDecisions(recordings, Rules.None, terminal.Warn).Score(
                plan,
                new TrainingRun(),
                observe
            );
            return (evaluation, [.. GivenDecisions.Cautions("the model", evaluation.Pooled, recordings[0])]);
        }
    }

    private delegate (Evaluation Evaluation, string[] Cautions) Scoring(Action<Playback>? observe);
}
