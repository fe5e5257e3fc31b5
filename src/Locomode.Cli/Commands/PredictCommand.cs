using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Writing;
using Locomode.Learning.Analysis.Predicting;

namespace Locomode.Cli.Commands;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var input = Flags.Path("FILE", "A recording, or a folder of them.");
        var output = Flags.Out(
            PathRole.OutputFileOrFolder,
            "PATH",
            "The file or folder to write. [default: standard output]",
            required: false
        );
        var offline = Flags.Switch("--offline", "Give the best path through the whole recording. It looks ahead.");
        var command = new Command("predict", "Decide on every sample of a recording.")
        {
            modelPath,
            input,
            output,
            offline,
        };
        var extras = new ExtraFlags(command);
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var options = reading.Read(parsed, Flags.LoadModel(parsed.GetRequiredValue(modelPath))).WithoutLabels();
            string source = parsed.GetRequiredValue(input);
            string? target = parsed.GetValue(output);
            var prediction = new Prediction(
                options,
                parsed.GetValue(offline),
                extras.Read(parsed, [options.Needs.Model!], terminal.Warn),
                terminal.Warn
            );
            if (parsed.GetValue(offline))
            {
                terminal.Note("offline: each decision uses the whole recording, so no device could have made it");
            }

            if (Directory.Exists(source))
            {
                return PredictFolder(prediction, source, target, terminal);
            }

            if (target is null)
            {
                prediction.Write(DataFile.Of(source), terminal.Output);
                return 0;
            }

            WriteCheck.Reserve(target);
            WholeFile.WriteText(target, writer => prediction.Write(DataFile.Of(source), writer));
            return 0;
        });
        return command;
    }

    private static int PredictFolder(Prediction prediction, string source, string? target, Terminal terminal)
    {
        string folder = target ?? throw new UsageException("A folder of recordings needs --out, a folder to write to.");
        var files = FileSearch.Find([source], prediction.Options, terminal.Warn);
        var plan = files.Select(file => (File: file, Path: Path.Combine(folder, $"{file.Stem}.csv"))).ToList();
        WriteCheck.Reserve([.. plan.Select(step => (step.File.Path, step.Path))], files);
        int written = 0;
        int failed = 0;
        foreach (var (file, path) in plan)
        {
            try
            {
                WholeFile.WriteText(path, writer => prediction.Write(file, writer));
                written++;
            }
            catch (NotARecordingException stray)
            {
                terminal.Warn(stray.PassedOver);
            }
            catch (InputException failure)
            {
                terminal.Note($"error: {failure.Message}");
                failed++;
            }
        }

        terminal.Note($"Wrote {written} of {written + failed} files under {target}.");
        return failed == 0 && written > 0 ? 0 : ExitCode.Failed;
    }
}
