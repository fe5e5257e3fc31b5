using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Live;
using Locomode.Live.Deciding;
using Locomode.Live.Sinks;
using Locomode.Live.Sources;

namespace Locomode.Cli.Commands;

internal static class StreamCommand
{
    public static Command Create(Terminal terminal)
    {
        var models = Flags.Paths("MODEL", "One model, or several to run side by side.");
        var from = Flags.Input("--from", "SOURCE", $"{LiveSource.Forms}. [default: standard input, row for row]");
        var to = Flags.Text("--to", "SINK", $"{DecisionSink.Forms}. [default: csv on standard output]");
        var timeout = Flags.Positive(
            "--timeout",
            "MS",
            "The silence after which a fault goes out. [default: 200 with --from]"
        );
        var command = new Command("stream", "Decide on samples as they arrive.") { models, from, to, timeout };
        var extras = new ExtraFlags(command);
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var ensemble = new Ensemble(Flags.LoadModels(parsed.GetRequiredValue(models)), terminal.Warn);
            string sinkName = parsed.GetValue(to) ?? "csv";
            using var sink = new DecisionSink(
                sinkName,
                ensemble,
                terminal.Output,
                extras.Read(parsed, ensemble.Models, terminal.Warn)
            );
            bool realTime = parsed.GetValue(from) is not null || parsed.GetValue(timeout) is not null;
            var stop = realTime ? terminal.StopGently() : CancellationToken.None;
            var source = new LiveSource(parsed.GetValue(from) ?? "-", terminal.Input, terminal.Note, stop);
            var streaming = new Streaming(source, ensemble, sink, reading.Read(parsed), terminal.Warn);
            if (realTime)
            {
                var patience = parsed.GetValue(timeout) is double ms
                    ? TimeSpan.FromMilliseconds(ms)
                    : LiveLoop.UsualPatience;
                streaming.InRealTime(patience, terminal.UnreadBytes, stop);
            }
            else
            {
                streaming.RowForRow();
            }

            sink.Flush();
            ensemble.Finish();
        });
        return command;
    }
}
