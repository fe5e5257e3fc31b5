using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Live;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring;
using Locomode.Live.Monitoring.Bluetooth;
using Locomode.Live.Monitoring.Logging;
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
            Description = $"bluetooth[:HZ] for sensors that the page connects, or {LiveSource.Forms}.",
            HelpName = "SOURCE",
            Required = true,
        }.As(PathRole.Input);
        var record = Flags
            .Text("--record", "DIR", "Let the page record and label, into a folder for each person here.")
            .As(PathRole.OutputFolder);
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
        var https = Flags.Switch(
            "--https",
            "Encrypt, with a certificate made for this run. Bluetooth on a phone implies it."
        );
        var command = new Command("monitor", "Watch live signals and decisions in a browser, and record.")
        {
            models,
            from,
            record,
            buttons,
            listen,
            https,
        };
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var ensemble = new Ensemble(Flags.LoadModels(parsed.GetValue(models) ?? []), terminal.Warn);
            var address = Address.Parse(parsed.GetValue(listen) ?? "8750");
            var labels = Flags.Split(parsed.GetValue(buttons))
                ?? ensemble
                    .Models.SelectMany(model => model.Parts.Outputs.Labels)
                    .FirstOrDefault(output => output.IsModes)
                    ?.Labels
                ?? UsualLabels;
            var stop = terminal.StopGently();
            string source = parsed.GetRequiredValue(from);
            double? bluetoothHz = BluetoothRate(source, ensemble);
            var live = bluetoothHz is null ? new LiveSource(source, terminal.Input, terminal.Note, stop) : null;
            using var logbook = parsed.GetValue(record) is string folder
                ? new Logbook(folder, labels, () => ensemble.Mended)
                : null;
            var view = new LiveView(ensemble);
            if (live is null)
            {
                var plan = ReadPlan.ForOneSide(null, reading.Read(parsed).WithoutLabels());
                using var rows = new SensorRows(bluetoothHz!.Value, plan);
                var logger = new BluetoothLogger(rows, ensemble, view, logbook);
                Serve(new MonitorServer(() => logger.Channels, view, logbook, logger), () => logger.Run(stop));
            }
            else
            {
                var options = ensemble.ForReading(reading.Read(parsed));
                options = options with { Needs = options.Needs with { KeepsOtherChannels = true } };
                var loop = new LiveLoop(live, ensemble, LiveLoop.UsualPatience);
                var server = new MonitorServer(() => loop.Channels, view, logbook)
                {
                    Unreadable = () => live.Unreadable,
                };
                Serve(server, () => loop.Run(options, Listen, stop));
                loop.Warnings.ToList().ForEach(terminal.Warn);
            }

            ensemble.Finish();

            void Serve(MonitorServer server, Action work) =>
                server.Serve(address, parsed.GetValue(https), Announce, work, stop);

            void Listen(double timeS, ReadOnlySpan<float> sample, ReadOnlySpan<FullDecision> decisions)
            {
                view.See(timeS, sample, decisions);
                if (!sample.IsEmpty)
                {
                    logbook?.Add(timeS, sample);
                }
            }
        });
        return command;

        void Announce(string line)
        {
            terminal.Print(line);
            terminal.Output.Flush();
        }
    }

    // The rate of the rows that the page's sensors are joined into; null for another source.
    private static double? BluetoothRate(string source, Ensemble ensemble) =>
        source.Split(':', 2) switch
        {
            _ when File.Exists(source) => null,
            ["bluetooth"] => ensemble.Models.FirstOrDefault()?.SampleRateHz ?? 100,
            ["bluetooth", var rate] => Names.AsNumber(rate) is >= 10 and <= 2000 and double rateHz
                ? rateHz
                : throw new UsageException(
                    $"'{rate}' is not a rate from 10 to 2000. Write bluetooth, or bluetooth:HZ."
                ),
            _ => null,
        };
}
