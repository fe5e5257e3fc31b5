using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Converting;
using Locomode.Data.Writing;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Reports.Text;

namespace Locomode.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = Flags.Paths("PATH", "Recordings, or folders of them.");
        var output = Flags.Out(
            PathRole.OutputFileOrFolder,
            "PATH",
            "A .csv or .csv.gz file, for the sensors of one recording; or a folder."
        );
        var episodes = Flags.Switch("--episodes", "Write each labelled episode as a file of its own.");
        var hold = Flags.Switch(
            "--hold",
            "Hold a slower sensor's last value, as a device would, instead of interpolating."
        );
        var command = new Command(
            "convert",
            "Write recordings as plain CSV, with all sensors on one clock; --rate sets its rate."
        )
        {
            paths,
            output,
            episodes,
            hold,
        };
        var reading = new ReadFlags(command);
        var cycle = new CycleFlags(command);
        command.SetAction(parsed =>
        {
            var options = reading.Read(parsed) with { Needs = new() { HoldsSlowSensors = parsed.GetValue(hold) } };
            var run = CycleFlags.Telling(terminal);
            var conversion = new Conversion(cycle.Reading(parsed, options), terminal.Warn)
            {
                ByEpisode = parsed.GetValue(episodes),
                Annotate = read =>
                    cycle.IsGiven(parsed) ? CycleLabelling.WithCycle(read, cycle.Zero(parsed), run) : read,
            };
            var outputs = conversion.Plan(parsed.GetRequiredValue(paths), parsed.GetRequiredValue(output));
            outputs.ForEach(one => RecordingWriter.Write(one.Recording, one.Path));
            terminal.PrintTable(
                TextTable.Of(
                    ["file", "labels", "rows", "channels", "rate Hz", "seconds", "steps"],
                    outputs.Select(one =>
                        new[]
                        {
                            one.Path,
                            Names.List(one.Recording.Labels.OfType<string>().Distinct(), 3),
                            $"{one.Recording.Rows}",
                            $"{one.Recording.Channels.Length}",
                            NumberText.Short(one.Recording.RateHz),
                            NumberText.Figure(one.Recording.DurationS),
                            NumberText.Figure(one.Steps, 0),
                        }
                    ),
                    textColumns: 2
                )
            );
        });
        return command;
    }
}
