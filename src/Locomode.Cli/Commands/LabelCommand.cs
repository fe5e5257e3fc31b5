using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Live.Labelling;
using Locomode.Live.Network;

namespace Locomode.Cli.Commands;

internal static class LabelCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = Flags.Data();
        var modelPath = Flags.Input(
            "--model",
            "MODEL",
            "Suggest labels by this model. [default: a quick one of the labels so far]"
        );
        var listen = Flags.Text(
            "--listen",
            "[HOST:]PORT",
            "Where to serve; 0.0.0.0:8751 lets others in. [default: 8751]"
        );
        var https = Flags.Switch("--https", "Encrypt, with a certificate made for this run.");
        var command = new Command("label", "Make and correct labels in a browser.") { data, modelPath, listen, https };
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var address = Address.Parse(parsed.GetValue(listen) ?? "8751");
            var model = parsed.GetValue(modelPath) is string path ? Flags.LoadModel(path) : null;
            if (model is { HasLabels: false } or { Parts.Outputs.Leading.HorizonMs: > 0 })
            {
                throw new InputException($"{parsed.GetValue(modelPath)}: this model has no present labels to suggest.");
            }

            var site = new LabelSite(parsed.GetRequiredValue(data), reading.Read(parsed, model), terminal.Warn);
            var stop = terminal.StopGently();
            terminal.Print("Each change is saved at once, in a file beside its recording. Ctrl+C stops.");
            PageServer.Serve(
                address,
                parsed.GetValue(https),
                context => site.Answer(context, context.Request.Path.Value),
                Announce,
                () => stop.WaitHandle.WaitOne()
            );
        });
        return command;

        void Announce(string line)
        {
            terminal.Print(line);
            terminal.Output.Flush();
        }
    }
}
