using System.Runtime.InteropServices;
using Locomode.Cli;
using Locomode.Data.Writing;

using var terminal = new Terminal(Console.OpenStandardInput(), StandardOutput.Open(), Console.Error)
{
    ShowsProgress = !Console.IsErrorRedirected,
    UnreadBytes = StandardOutput.UnreadBytes,
};
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return CommandLine.Run(args, terminal);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = terminal.TryStopGently();
    if (!signal.Cancel)
    {
        WholeFile.AbandonAll();
        terminal.RestoreCursor();
    }
}
