using System.Runtime.InteropServices;

namespace Locomode.Data.Writing;

/// <summary>Words a failure to write by the user's path, where the system's message would name a draft.</summary>
internal static class WriteFailure
{
    private const int Win32Errors = 0x8007;

    public static IOException Because(string path, string cause) => new($"{path}: cannot be written, because {cause}.");

    /// <summary>Does something to the file system on the way to writing a path.</summary>
    public static void Reported(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception cause) when (Is(cause))
        {
            throw Of(path, cause);
        }
    }

    /// <summary>A write past the limit on a file's size comes as an argument that is out of range.</summary>
    public static bool Is(Exception cause) =>
        cause is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static IOException Of(string path, Exception cause) =>
        new($"{path}: cannot be written. {Reason(cause).TrimEnd('.')}.", cause) { HResult = cause.HResult };

    public static string Reason(Exception cause) =>
        cause switch
        {
            UnauthorizedAccessException => "Permission denied",
            ArgumentOutOfRangeException => "It is over the limit on a file's size",
            PathTooLongException => "The name is too long",
            FileNotFoundException or DirectoryNotFoundException => "No file can be made there",
            { HResult: > 0 and int errno } => Marshal.GetPInvokeErrorMessage(errno),
            _ when cause.HResult >>> 16 == Win32Errors && OperatingSystem.IsWindows() => Marshal.GetPInvokeErrorMessage(
                cause.HResult & 0xFFFF
            ),
            _ => cause.Message,
        };
}
