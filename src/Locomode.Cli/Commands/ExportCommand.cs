using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Writing;
using Locomode.Export.C;
using Locomode.Export.Onnx;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var format = new Option<string>("--format")
        {
            Description = "C for a board, or ONNX for a network.",
            Required = true,
        };
        format.AcceptOnlyFromAmong("c", "onnx");
        var output = Flags.Out("DIR", "The folder to write to.");
        var nameFlag = Flags.Text("--name", "NAME", "The name of the files and C symbols. [default: the model file's]");
        var rate = Flags.Positive("--rate", "HZ", "How often the C step will be called. [default: the training rate]");
        var command = new Command("export", "Write a model for a device.")
        {
            modelPath,
            format,
            output,
            nameFlag,
            rate,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(modelPath);
            string name = parsed.GetValue(nameFlag) ?? CExport.AsIdentifier(Path.GetFileNameWithoutExtension(path));
            if (!CExport.IsUsableName(name))
            {
                throw new UsageException(
                    $"--name '{name}' cannot name C symbols and files. Try '{CExport.AsIdentifier(name)}'."
                );
            }

            var model = Flags.LoadModel(path);
            if (parsed.GetValue(format) == "c")
            {
                WriteC(
                    terminal,
                    model,
                    name,
                    parsed.GetRequiredValue(output),
                    parsed.GetValue(rate) ?? model.SampleRateHz
                );
            }
            else if (parsed.GetValue(rate) is null)
            {
                WriteOnnx(terminal, model, Path.Combine(parsed.GetRequiredValue(output), $"{name}.onnx"));
            }
            else
            {
                throw new UsageException(
                    "--rate is for C. An ONNX graph has no clock, and is called at the model's tick rate."
                );
            }
        });
        return command;
    }

    private static void WriteC(Terminal terminal, Model model, string name, string folder, double rateHz)
    {
        if (rateHz * model.Parts.Guard.GapS <= 1 || rateHz > ModelParts.HighestRateHz)
        {
            throw new UsageException(
                $"--rate must be above {NumberText.Short(1 / model.Parts.Guard.GapS)} Hz for this model, "
                    + "and at most 100000."
            );
        }

        var export = new CExport(model, name, rateHz);
        foreach (var (file, text) in export.Files)
        {
            WholeFile.WriteText(Path.Combine(folder, file), text);
        }

        terminal.Print($"Wrote {Names.List(export.Files.Keys)} in {folder}.");
        terminal.Print($"Call {name}_step at {NumberText.Short(rateHz)} Hz with {string.Join(", ", model.Channels)}.");
        terminal.Print(
            $"  flash          {NumberText.Figure(export.TableBytes / 1024.0)} KB of tables, and some 5 KB of code"
        );
        terminal.Print($"  RAM            {NumberText.Figure(export.StateBytes / 1024.0)} KB for each {name}_state");
        terminal.Print($"  multiply-adds  {NumberText.Figure(export.MultiplyAdds, 0)} in a step, at the most");
    }

    private static void WriteOnnx(Terminal terminal, Model model, string path)
    {
        if (!OnnxExport.IsNetwork(model))
        {
            throw new InputException(
                "ONNX is for the network methods, tcn, lstm and lreal. Export "
                    + $"{model.Parts.Provenance.Method} with --format c."
            );
        }

        var (bytes, stateSize) = OnnxExport.Of(model);
        WholeFile.Write(path, stream => stream.Write(bytes));
        terminal.Print(
            $"Wrote {path}. Run it at {NumberText.Short(model.Parts.TickRateHz)} Hz on 'tick' [1, "
                + $"{model.Channels.Count}] and "
                + $"'state' [1, {stateSize}], which is zeros at first and then the last 'next_state'."
        );
        terminal.Print("The guard, the model clock and the decoder are not in the graph.");
    }
}
