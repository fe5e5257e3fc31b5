using System.Text;

namespace Locomode.Cli.Printing;

/// <summary>Windows would read and write our text in a code page of the user's region.</summary>
internal static class WindowsConsole
{
    private static Encoding? _former;

    public static void UseUtf8()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
        {
            _former = Console.OutputEncoding;
            Console.OutputEncoding = utf8;
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Restore();
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        }
    }

    /// <summary>The code page is the console's, and would outlast the program.</summary>
    public static void Restore()
    {
        if (_former is not null)
        {
            Console.OutputEncoding = _former;
        }
    }
}
