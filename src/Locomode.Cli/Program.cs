using System.Runtime.InteropServices;
using System.Text;
using Locomode.Cli;
using Locomode.Data.Writing;
using Microsoft.Win32.SafeHandles;

using var terminal = new Terminal(Console.OpenStandardInput(), OpenOutput(), Console.Error)
{
    ShowsProgress = !Console.IsErrorRedirected,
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

// The console's own stream hides a closed pipe, and a live stream would then run on with no one listening.
static StreamWriter OpenOutput()
{
    var pipe = OperatingSystem.IsWindows() || !Console.IsOutputRedirected
        ? null
        : new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
    var stream = pipe is { CanSeek: false } ? pipe : Console.OpenStandardOutput();
    return new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
}
