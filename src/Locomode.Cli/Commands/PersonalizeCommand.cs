using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Writing;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Scoring;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class PersonalizeCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var data = Flags.Paths("DATA", "The wearer's recordings.");
        var output = Flags.Out(PathRole.OutputFile, "MODEL", "The new model file.");
        var unlabelled = Flags.Switch("--unlabelled", "Use no labels: learn from the model's own confident decisions.");
        unlabelled.Aliases.Add("--unlabeled");
        var json = Flags.Json();
        var command = new Command("personalize", "Fit a model to one wearer.")
        {
            modelPath,
            data,
            output,
            unlabelled,
            json,
        };
        command.Aliases.Add("personalise");
        var reporting = new ReportFlag(command);
        var adapting = new AdaptationFlags(command);
        command.SetAction(parsed =>
        {
            if (adapting.Asked(parsed).Length > 1)
            {
                throw new UsageException("Give one --strategy. 'locomode curve seconds' compares several.");
            }

            string path = parsed.GetRequiredValue(output);
            var general = Flags.LoadModel(parsed.GetRequiredValue(modelPath));
            var options = adapting.Reading.Read(parsed, general);
            options = parsed.GetValue(unlabelled) ? options.WithoutLabels() : options;
            var wearer = CycleFlags.LoadFor(parsed.GetRequiredValue(data), options, terminal);
            var adaptation = adapting.Adaptations(parsed, general, wearer, terminal)[0];

            Array.ForEach(InputFindings.Of(general, wearer), terminal.Warn);
            var run = adapting.Training.Run(parsed, terminal);
            var result = terminal.WithProgress(
                $"Fitting to {NumberText.Amount(wearer)} by {adaptation.Strategy.Name}",
                run,
                shown => Personalization.Run(adaptation, wearer, parsed.GetValue(unlabelled), shown)
            );
            var origin = GivenCall.Origin(parsed, [.. wearer, .. adaptation.Source], general) with
            {
                Seed = run.Seed,
                Settings = [(adaptation.Settings.Method.Name, adaptation.Settings.Values)],
            };
            result = result with { Model = result.Model.MadeBy(origin.Call) };
            WholeFile.Write(path, stream => ModelWriter.Write(result.Model.Parts, stream));
            reporting.Write(parsed, terminal, origin, () => new ScoreReport(wearer).OfPersonalization(result));
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(origin.In(Json(result, adaptation.Strategy)));
            }
            else
            {
                Print(terminal, result, path);
            }
        });
        return command;
    }

    private static JsonObject Json(Personalization result, Strategy strategy) =>
        new()
        {
            ["strategy"] = strategy.Name,
            ["kept"] = result.Kept,
            ["verdict"] = result.Verdict,
            ["before"] = result.Check is null ? null : ScoresJson.Of(result.Check.Before),
            ["after"] = result.Check is null ? null : ScoresJson.Of(result.Check.After),
            ["origin"] = JsonText.Object(result.Model.Parts.Provenance.Origin),
        };

    private static void Print(Terminal terminal, Personalization result, string path)
    {
        terminal.Print($"{result.Verdict}\n");
        if (result.Check is { Before.Pooled: var before, After.Pooled: var after })
        {
            terminal.PrintTable(ScoreTables.BeforeAndAfter(before, after));
        }

        ModelPrinter.Print(terminal, result.Model, path);
    }
}
