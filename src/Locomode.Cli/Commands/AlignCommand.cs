using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;
using Locomode.Learning;
using Locomode.Learning.Fitting.Aligning;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Scoring;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class AlignCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var data = Flags.Paths("DATA", "Some 20 s or more of level walking. It needs no labels.");
        var output = Flags.Out(PathRole.OutputFile, "MODEL", "The new model file.");
        var json = Flags.Json();
        var command = new Command("align", "Fit a model to sensors that are turned, exchanged or in other units.")
        {
            modelPath,
            data,
            output,
            json,
        };
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            var given = Flags.LoadModel(parsed.GetRequiredValue(modelPath));
            var options = reading.Read(parsed, given).WithoutLabels();
            var walk = DataSet.Load(parsed.GetRequiredValue(data), options, terminal.Warn);

            var result = Realignment.Run(given, walk, new TrainingRun { Warn = terminal.Warn });
            var origin = GivenCall.Origin(parsed, walk, given);
            var model = new Model(CarriedMends.Kept(given, walk).In(result.Model.Parts));

            // A model in which nothing has changed stays the very same file.
            bool isChanged = ModelWriter.Checksum(model.Parts) != ModelWriter.Checksum(given.Parts);
            WholeFile.Write(path, stream =>
                ModelWriter.Write((isChanged ? model.MadeBy(origin.Call) : model).Parts, stream)
            );
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(origin.In(Json(result)));
            }
            else
            {
                Print(terminal, result, path);
            }
        });
        return command;
    }

    private static JsonObject Json(Realignment result) =>
        new()
        {
            ["changed"] = result.Differences.Length > 0,
            ["walk_s"] = Math.Round(result.WalkedS, 1),
            ["findings"] = new JsonArray([.. result.Differences.Select(Json)]),
        };

    private static JsonObject Json(Difference difference) =>
        new()
        {
            ["kind"] = difference.Kind,
            ["channels"] = JsonText.Array(difference.Channels),
            ["amount"] = ScoresJson.Number(difference.Amount),
            ["text"] = difference.Text,
        };

    private static void Print(Terminal terminal, Realignment result, string path)
    {
        if (result.Differences.Length == 0)
        {
            terminal.Print($"Nothing is amiss in {result.WalkedS:F0} s of walking: the sensors are as in training.");
            terminal.Print($"{path} takes the channels unchanged.");
            return;
        }

        terminal.Print($"In {result.WalkedS:F0} s of walking, compared with the training recordings:");
        Array.ForEach(result.Differences, difference => terminal.Print($"  {difference.Text}"));
        terminal.Print($"{path} takes the channels as they come now.");
    }
}
