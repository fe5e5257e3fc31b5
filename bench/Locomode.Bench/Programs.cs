using System.Diagnostics;

namespace Locomode.Bench;

/// <summary>Starts the tool and other programs as processes of their own.</summary>
internal static class Programs
{
    /// <summary>The words that run the tool: those in LOCOMODE, or the one built beside this program.</summary>
    public static string[] Tool { get; } =
        Environment.GetEnvironmentVariable("LOCOMODE")?.Split(' ')
        ?? ["dotnet", Path.Combine(AppContext.BaseDirectory, "locomode.dll")];

    public static Process Start(params string[] words) =>
        Process.Start(
            new ProcessStartInfo(words[0], words[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    /// <summary>Runs a program to its end, and returns what it printed.</summary>
    public static string Run(params string[] words)
    {
        using var process = Start(words);
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{words[0]}: {errors.Result}");
    }
}
