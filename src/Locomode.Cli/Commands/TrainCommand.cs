using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data.Writing;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = Flags.Data();
        var output = Flags.Out(PathRole.OutputFile, "MODEL", "The model file to write.");
        var method = Flags.Text("--method", "NAME", "The method. [default: tcn]");
        var command = new Command("train", "Train a model on recordings.") { data, output, method };
        var training = new TrainingFlags(command);
        var reading = new ReadFlags(command, choosesOutputs: true);
        var cycle = new CycleFlags(command);
        command.SetAction(parsed =>
        {
            var settings = new Settings(MethodCatalogue.Find(parsed.GetValue(method)), training.Settings(parsed));
            var rules = training.Rules(parsed);
            var options = cycle.Reading(parsed, reading.Read(parsed));
            var (recordings, _) = FindingPrinter.Load(terminal, parsed.GetRequiredValue(data), options);
            string path = parsed.GetRequiredValue(output);
            var run = training.Run(parsed, terminal);
            recordings = cycle.ForLearning(parsed, recordings, run);
            Trainer.Check(recordings, rules);

            var model = terminal.WithProgress(
                $"Training {settings.Method.Name} on {NumberText.Amount(recordings)}",
                run,
                shown => Trainer.Train(recordings, settings, rules, shown)
            );
            model = model.MadeBy(GivenCall.Of(parsed, recordings));
            WholeFile.Write(path, stream => ModelWriter.Write(model.Parts, stream));
            ModelPrinter.Print(terminal, model, path);
            terminal.Print("'locomode crossval' on the same data tells how well it does on new people.");
        });
        return command;
    }
}
