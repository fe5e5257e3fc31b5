using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Checks;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data.Recordings;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class CrossvalCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = Flags.Data();
        var method = new Option<string[]>("--method")
        {
            Description = "A method; repeat it to compare. [default: tcn]",
            HelpName = "NAME",
        };
        var split = Flags.Text(
            "--split",
            string.Join('|', Protocol.All.Select(p => p.Name)),
            "The protocol. [default: subject]"
        );
        var foldCount = Flags.Whole("--folds", 2, "The number of folds. [default: one a person; 5 for other splits]");
        var json = Flags.Json();
        var command = new Command("crossval", "Train and score on separate data, by default on separate people.")
        {
            data,
            method,
            split,
            foldCount,
            json,
        };
        var reporting = new ReportFlag(command);
        var training = new TrainingFlags(command);
        var reading = new ReadFlags(command, choosesOutputs: true);
        var cycle = new CycleFlags(command);
        command.SetAction(parsed =>
        {
            Method[] methods =
            [
                .. (parsed.GetValue(method) ?? [])
                    .Select(MethodCatalogue.Find)
                    .Distinct()
                    .DefaultIfEmpty(MethodCatalogue.Default),
            ];
            var settings = Settings.For(methods, training.Settings(parsed));
            var protocol = Protocol.Find(parsed.GetValue(split) ?? Protocol.Subject.Name);
            var rules = training.Rules(parsed);
            var (recordings, inData) = FindingPrinter.Load(
                terminal,
                parsed.GetRequiredValue(data),
                cycle.Reading(parsed, reading.Read(parsed))
            );
            var run = training.Run(parsed, terminal);
            List<string> ofCycle = [];
            recordings = cycle.ForLearning(parsed, recordings, run with { Warn = ofCycle.Add });
            ofCycle.AddRange(CycleLabelling.Cautions(recordings));
            ofCycle.ForEach(terminal.Warn);
            Trainer.Check(recordings, rules);
            var folds = protocol.Folds(recordings, parsed.GetValue(foldCount), run.Seed);
            var report = new ScoreReport(recordings);
            bool reported = reporting.IsGiven(parsed);
            var input = new InputFindings();
            var labels = new LabelChecks(recordings);

            // A few wild values would be told again, as a channel that is far too large.
            var wild = inData
                .Where(finding => finding.Kind is FindingKind.MissingCode or FindingKind.WildValues)
                .SelectMany(finding => finding.Recordings.Select(one => one.Place))
                .ToHashSet();
            Action<Playback> see = playback =>
            {
                if (!wild.Contains(playback.Recording.Place))
                {
                    input.See(playback);
                }
            };

            // Segments that are cut apart have lost their timing.
            see += protocol == Protocol.Segments ? null : labels.See;
            see += reported ? report.See : null;
            CrossValidation[] results =
            [
                .. settings.Select(one =>
                    terminal.WithProgress(
                        $"Training {one.Method.Name} {folds.Count} times on parts of {NumberText.Amount(recordings)}",
                        run,
                        shown =>
                            CrossValidation.Run(folds, protocol, one, rules, shown, one == settings[0] ? see : null)
                    )
                ),
            ];
            var inLabels = labels.Findings(inData);
            string[] cautions =
            [
                .. new[] { LabelChecks.NoChanges(recordings) }.OfType<string>(),
                .. input.Warnings(),
                .. ScoringChecks.Baselines(results[0].Evaluation.Pooled),
            ];
            FindingPrinter.Warn(terminal, inLabels);
            Array.ForEach(cautions, terminal.Warn);
            Finding[] findings = [.. inData.Concat(inLabels).OrderBy(finding => finding.Kind)];
            string[] warnings =
            [
                .. new[] { protocol.Caution }.OfType<string>(),
                .. findings.Select(one => one.Text),
                .. ofCycle,
                .. cautions,
            ];
            reporting.Write(parsed, terminal, () => report.OfCrossValidation(results, protocol, warnings));
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(Json(results, protocol, warnings, findings));
            }
            else
            {
                Print(terminal, results, protocol);
            }
        });
        return command;
    }

    // The first method's scores are at the top level, as evaluate has them, however many methods there are.
    private static JsonObject Json(CrossValidation[] results, Protocol protocol, string[] warnings, Finding[] findings)
    {
        var json = Json(results[0]);
        json["split"] = protocol.Name;
        json["warnings"] = JsonText.Array(warnings);
        json["findings"] = FindingPrinter.Json(findings);
        if (results.Length > 1)
        {
            json["methods"] = ScoresJson.Object(
                results.Select(one => (one.Settings.Method.Name, (JsonNode?)Json(one)))
            );
        }

        return json;
    }

    private static JsonObject Json(CrossValidation result)
    {
        var json = ScoresJson.Of(result.Evaluation);
        json["method"] = result.Settings.Method.Name;
        json["settings"] = JsonText.Object(result.Settings.Values);
        json["parameters"] = result.Parameters;
        json["microseconds_per_decision"] = Math.Round(result.MicrosecondsPerDecision, 2);
        json["training_s"] = Math.Round(result.TrainingS, 2);
        json["folds"] = new JsonArray([.. result.Folds.Select(Json)]);
        return json;
    }

    private static JsonObject Json(FoldResult fold)
    {
        var json = ScoresJson.Figures(fold.Evaluation.Pooled);
        json.Insert(0, "fold", fold.Number);
        json.Insert(1, "subjects", JsonText.Array(fold.Evaluation.BySubject.Keys));
        return json;
    }

    private static void Print(Terminal terminal, CrossValidation[] results, Protocol protocol)
    {
        terminal.Print(
            $"Split: {protocol.Name}, {results[0].Folds.DistinctBy(fold => fold.Number).Count()} "
                + $"folds. {protocol.Meaning}"
        );
        terminal.Print(protocol.Caution is null ? "" : $"{protocol.Caution}\n");
        if (results is [var only])
        {
            ScorePrinter.Print(terminal, only.Evaluation);
        }
        else
        {
            ScorePrinter.Compare(terminal, results);
        }
    }
}
