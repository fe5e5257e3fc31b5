using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data.DataSets;
using Locomode.Data.Decisions;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

/// <summary>Python's locomode.read. At the command line, convert does this job.</summary>
internal static class ReadCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = Flags.Data();
        var output = Flags.Out(PathRole.OutputFolder, "DIR", "The folder for the frames.");
        var command = new Command("read", "Write recordings for Python to take as frames.") { data, output };
        command.Hidden = true;
        var reading = new ReadFlags(command, choosesOutputs: true);
        var cycle = new CycleFlags(command);
        command.SetAction(parsed =>
        {
            var options = cycle.Reading(parsed, reading.Read(parsed));
            var recordings = DataSet.Load(parsed.GetRequiredValue(data), options, terminal.Warn);
            recordings = cycle.ForLearning(parsed, recordings, CycleFlags.Telling(terminal));
            var index = FrameFolder.Write(recordings, parsed.GetRequiredValue(output));

            // Where evaluate looks for the decisions on each, so that Python can lay frames of them out.
            var files = DecisionFile.Under(
                "",
                FileSearch.Find(parsed.GetRequiredValue(data), options, _ => { }),
                recordings
            );
            var pathOf = files.SelectMany(file => file.Recordings, (file, one) => (one, file.Path)).ToDictionary();
            index["decision_files"] = JsonText.Array(recordings.Select(one => pathOf[one]));
            terminal.PrintJson(index);
        });
        return command;
    }
}
