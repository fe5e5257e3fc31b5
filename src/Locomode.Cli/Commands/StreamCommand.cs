using System.CommandLine;
using Locomode.Data;
using Locomode.Data.Writing;

namespace Locomode.Cli.Commands;

internal static class StreamCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Model();
        var command = new Command("stream", "Decide on samples as they arrive.") { modelPath };
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var model = Flags.LoadModel(parsed.GetRequiredValue(modelPath));
            var options = RecordingFile.ForOneSide(null, reading.Read(parsed, model)) with { IgnoreLabels = true };
            using var reader = SampleReader.OpenLive(terminal.Input, "standard input", options, terminal.Output.Flush);
            var recognizer = new Recognizer(model);
            var writer = new DecisionWriter(terminal.Output, [model]);
            while (reader.Read())
            {
                writer.Write(reader.TimeS, recognizer.Step(reader.TimeS, reader.Values));
            }

            reader.Warnings().ToList().ForEach(terminal.Warn);
        });
        return command;
    }
}
