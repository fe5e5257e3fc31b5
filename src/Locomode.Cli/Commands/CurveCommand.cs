using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.DataSets;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Experiments;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Reports;

namespace Locomode.Cli.Commands;

internal static class CurveCommand
{
    public static Command Create(Terminal terminal) =>
        new("curve", "Show how accuracy grows with more data.") { BySeconds(terminal), ByPeople(terminal) };

    private static Command BySeconds(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var data = Flags.Paths("DATA", "The wearer's recordings.");
        var seconds = Flags.Text("--seconds", "A,B", "The amounts of the wearer's data. [default: 10,30,60,120]");
        var repeats = Flags.Whole("--repeats", 1, "How many ways to divide the episodes. [default: 3]");
        var json = Flags.Json();
        var command = new Command("seconds", "Against seconds of one wearer's data, for each strategy of personalize.")
        {
            modelPath,
            data,
            seconds,
            repeats,
            json,
        };
        var reporting = new ReportFlag(command);
        var adapting = new AdaptationFlags(command);
        command.SetAction(parsed =>
        {
            double[] amounts = Amounts(parsed.GetValue(seconds) ?? "10,30,60,120", seconds.Name, _ => true);
            var general = Flags.LoadModel(parsed.GetRequiredValue(modelPath));
            var wearer = CycleFlags.LoadFor(
                parsed.GetRequiredValue(data),
                adapting.Reading.Read(parsed, general),
                terminal
            );
            var cautions = ScoringChecks.Cautions(general, wearer).Concat(InputFindings.Of(general, wearer));
            cautions.ToList().ForEach(terminal.Warn);
            var origin = GivenCall.Origin(parsed, wearer, general);

            // The weights and the source know the channels as they were in training.
            wearer = [.. wearer.Select(one => Personalization.AsInTraining(one, general))];
            general = new Model(general.Parts with { Alignment = null });
            var adaptations = adapting.Adaptations(parsed, general, wearer, terminal);
            var run = adapting.Training.Run(parsed, terminal);
            var curve = terminal.WithProgress("Fitting to each amount", run, shown =>
                LearningCurve.BySeconds(adaptations, wearer, amounts, parsed.GetValue(repeats) ?? 3, shown)
            );
            origin = origin with { Seed = run.Seed };
            reporting.Write(parsed, terminal, origin, () => ScoreReport.OfCurve(curve));
            Show(terminal, curve, origin, parsed.GetValue(json));
        });
        return command;
    }

    private static Command ByPeople(Terminal terminal)
    {
        var data = Flags.Data();
        var method = Flags.Text("--method", "NAME", "The method. [default: tcn]");
        var people = Flags.Text("--people", "A,B", "The numbers of people to train on. [default: 1,2,4,... all]");
        var foldCount = Flags.Whole("--folds", 2, "The number of folds by person. [default: one a person]");
        var json = Flags.Json();
        var command = new Command("people", "Against the number of people trained on.")
        {
            data,
            method,
            people,
            foldCount,
            json,
        };
        var reporting = new ReportFlag(command);
        var training = new TrainingFlags(command);
        var reading = new ReadFlags(command, choosesOutputs: true);
        command.SetAction(parsed =>
        {
            int[]? amounts = parsed.GetValue(people) is string list
                ? [.. Amounts(list, people.Name, double.IsInteger).Select(amount => (int)amount)]
                : null;
            var settings = new Settings(MethodCatalogue.Find(parsed.GetValue(method)), training.Settings(parsed));
            var rules = training.Rules(parsed);
            var recordings = DataSet.Load(parsed.GetRequiredValue(data), reading.Read(parsed), terminal.Warn);
            Trainer.Check(recordings, rules);
            var run = training.Run(parsed, terminal);
            var folds = Protocol.Subject.Folds(recordings, parsed.GetValue(foldCount), run.Seed);
            var curve = terminal.WithProgress("Training on each number of people", run, shown =>
                LearningCurve.ByPeople(folds, settings, rules, amounts, shown)
            );
            var origin = GivenCall.Origin(parsed, recordings) with
            {
                Seed = run.Seed,
                Settings = [(settings.Method.Name, settings.Values)],
            };
            reporting.Write(parsed, terminal, origin, () => ScoreReport.OfCurve(curve));
            Show(terminal, curve, origin, parsed.GetValue(json));
        });
        return command;
    }

    private static double[] Amounts(string list, string option, Func<double, bool> allowed) =>
        [
            .. list.Split(',')
                .Select(item =>
                    Names.AsNumber(item) is > 0 and double amount && allowed(amount)
                        ? amount
                        : throw new UsageException($"{option} takes amounts above 0 with commas between, not '{item}'.")
                )
                .Distinct(),
        ];

    private static void Show(Terminal terminal, LearningCurve curve, ResultOrigin origin, bool asJson)
    {
        if (asJson)
        {
            terminal.PrintJson(
                new JsonObject
                {
                    ["points"] = new JsonArray([
                        .. curve.Summary.Select(point => new JsonObject
                        {
                            [curve.Unit] = point.Amount,
                            ["series"] = point.Series,
                            ["accuracy"] = ScoresJson.Number(point.Mean),
                            ["spread"] = ScoresJson.Number(point.Spread),
                            ["validation_accuracy"] = ScoresJson.Number(point.Validation),
                            ["runs"] = point.Runs,
                        }),
                    ]),
                    ["provenance"] = origin.Json(),
                }
            );
            return;
        }

        terminal.Print($"{curve.Meaning}\n");
        terminal.PrintTable(ScoreTables.Of(curve));
    }
}
