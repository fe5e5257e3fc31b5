using System.Runtime.InteropServices;
using Locomode.Cli;
using Locomode.Cli.Printing;
using Locomode.Data.Writing;

// Nothing here is disposed: Ctrl-C on a pipeline also ends the input, so the signal may be handled after the command.
WindowsConsole.UseUtf8();
var terminal = new Terminal(Console.OpenStandardInput(), StandardOutput.Open(), Console.Error)
{
    ShowsProgress = !Console.IsErrorRedirected,
    NotesAreJson = Environment.GetEnvironmentVariable("LOCOMODE_MESSAGES") == "json",
    UnreadBytes = StandardOutput.UnreadBytes,
};
var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
int code = CommandLine.Run(args, terminal);
GC.KeepAlive(interrupt);
GC.KeepAlive(terminate);
return code;

void Stop(PosixSignalContext signal)
{
    signal.Cancel = terminal.TryStopGently();
    if (!signal.Cancel)
    {
        WholeFile.AbandonAll();
        terminal.RestoreCursor();
        WindowsConsole.Restore();
    }
}
