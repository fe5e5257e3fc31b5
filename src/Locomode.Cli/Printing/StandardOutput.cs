using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Locomode.Cli.Printing;

/// <summary>The process's standard output, with what a live stream must know about a pipe.</summary>
internal static class StandardOutput
{
    private const int Descriptor = 1;
    private const int WindowsDevice = -11;

    private static bool IsPipe { get; set; }

    /// <summary>
    /// The console's own stream hides a closed pipe, and a stream would then run on with no one listening.
    /// </summary>
    public static StreamWriter Open()
    {
        var pipe = Console.IsOutputRedirected ? new FileStream(Handle(), FileAccess.Write, bufferSize: 0) : null;
        IsPipe = pipe is { CanSeek: false };
        return new StreamWriter(IsPipe ? pipe! : Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)
        {
            NewLine = "\n",
        };
    }

    /// <summary>EPIPE; on Windows, a pipe that is broken, is being closed, or has no one at its other end.</summary>
    public static bool IsClosedPipe(IOException failure) =>
        OperatingSystem.IsWindows() ? (failure.HResult & 0xFFFF) is 109 or 232 or 233 : failure.HResult == 32;

    /// <summary>What the pipe's reader has yet to take. Only Linux tells; elsewhere it is 0.</summary>
    public static int UnreadBytes()
    {
        const int fionread = 0x541B;
        return IsPipe && OperatingSystem.IsLinux() && Ioctl(Descriptor, fionread, out int count) == 0 ? count : 0;
    }

    private static SafeFileHandle Handle() =>
        new(OperatingSystem.IsWindows() ? GetStdHandle(WindowsDevice) : Descriptor, ownsHandle: false);

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int device);

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Ioctl(int descriptor, nuint request, out int count);
}
