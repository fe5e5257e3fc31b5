using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Live;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring;
using Locomode.Live.Network;
using Locomode.Live.Sources;

namespace Locomode.Cli.Commands;

internal static class MonitorCommand
{
    private static readonly string[] UsualLabels =
    [
        "level",
        "stair_up",
        "stair_down",
        "ramp_up",
        "ramp_down",
        "stand",
        "sit",
    ];

    public static Command Create(Terminal terminal)
    {
        var models = Flags.Paths("MODEL", "Models whose decisions to show.", optional: true);
        var from = new Option<string>("--from")
        {
            Description = $"{LiveSource.Forms}.",
            HelpName = "SOURCE",
            Required = true,
        };
        var record = Flags.Text(
            "--record",
            "DIR",
            "Let the page record and label, into a folder for each person here."
        );
        var buttons = Flags.Text(
            "--buttons",
            "A,B",
            "The labels to offer. [default: the mode model's, or the usual modes]"
        );
        var listen = Flags.Text(
            "--listen",
            "[HOST:]PORT",
            "Where to serve; 0.0.0.0:8750 lets a phone in. [default: 8750]"
        );
        var command = new Command("monitor", "Watch live signals and decisions in a browser, and record.")
        {
            models,
            from,
            record,
            buttons,
            listen,
        };
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var ensemble = new Ensemble(Flags.LoadModels(parsed.GetValue(models) ?? []), terminal.Warn);
            var address = Address.Parse(parsed.GetValue(listen) ?? "8750");
            var labels = Flags.Split(parsed.GetValue(buttons))
                ?? ensemble
                    .Models.SelectMany(model => model.Parts.LabelOutputs())
                    .FirstOrDefault(output => output.IsModes)
                    ?.Labels
                ?? UsualLabels;
            var stop = terminal.StopGently();
            var loop = new LiveLoop(
                new LiveSource(parsed.GetRequiredValue(from), terminal.Input, terminal.Note, stop),
                ensemble,
                LiveLoop.UsualPatience
            );
            using var logbook = parsed.GetValue(record) is string folder ? new Logbook(folder, labels) : null;
            var options = ensemble.ForReading(reading.Read(parsed)) with { KeepsOtherChannels = true };
            new MonitorServer(loop, new LiveView(ensemble), logbook).Run(address, options, Announce, stop);
            loop.Warnings.ToList().ForEach(terminal.Warn);
            ensemble.Finish();
        });
        return command;

        void Announce(string url)
        {
            terminal.Print($"Open {url}");
            terminal.Output.Flush();
        }
    }
}
