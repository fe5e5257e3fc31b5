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

// Unhandled, the signal for a file over its size limit would end the process. Handled, the write fails like any other.
const PosixSignal FileTooLarge = (PosixSignal)25;
PosixSignalRegistration?[] signals =
[
    PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
    PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
    // A lost terminal is no order to stop gently, which would cancel a Slurm array.
    PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => Draft.AbandonAll()),
    PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => CleanUp()),
    OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true),
];
int code = CommandLine.Run(args, terminal);
GC.KeepAlive(signals);
return code;

void Stop(PosixSignalContext signal)
{
    signal.Cancel = terminal.TryStopGently();
    if (!signal.Cancel)
    {
        CleanUp();
    }
}

void CleanUp()
{
    Draft.AbandonAll();
    terminal.RestoreCursor();
    WindowsConsole.Restore();
}
