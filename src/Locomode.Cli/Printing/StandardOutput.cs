using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Locomode.Cli.Printing;

/// <summary>The process's standard output, with what a live stream must know about a pipe.</summary>
internal static class StandardOutput
{
    private const int Descriptor = 1;

    /// <summary>
    /// The console's own stream hides a closed pipe, and a stream would then run on with no one listening.
    /// </summary>
    public static StreamWriter Open()
    {
        var pipe =
            OperatingSystem.IsWindows() || !Console.IsOutputRedirected
                ? null
                : new FileStream(new SafeFileHandle(Descriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        IsPipe = pipe is { CanSeek: false };
        return new StreamWriter(IsPipe ? pipe! : Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)
        {
            NewLine = "\n",
        };
    }

    private static bool IsPipe { get; set; }

    /// <summary>What the pipe's reader has yet to take. Only Linux tells; elsewhere it is 0.</summary>
    public static int UnreadBytes()
    {
        const int fionread = 0x541B;
        return IsPipe && OperatingSystem.IsLinux() && Ioctl(Descriptor, fionread, out int count) == 0 ? count : 0;
    }

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Ioctl(int descriptor, nuint request, out int count);
}
