using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Locomode.Cli;
using Locomode.Cli.Printing;

namespace Locomode.Tests.Support;

/// <summary>Runs the command line, inside the test's process or as a real one.</summary>
internal static class Tool
{
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(2);

    public static Outcome Run(params string[] arguments) => Feed("", arguments);

    public static Outcome Feed(string input, params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error);
        int code = CommandLine.Run(arguments, terminal);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public static Process Start(params string[] arguments) => StartProgram("dotnet", [Built("locomode"), .. arguments]);

    public static string Built(string project) => Path.Combine(AppContext.BaseDirectory, $"{project}.dll");

    public static Process StartProgram(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public static Outcome RunProgram(string program, params string[] arguments)
    {
        using var process = StartProgram(program, arguments);
        return process.Finish();
    }

    public static Outcome Finish(this Process process)
    {
        process.StandardInput.Close();
        return process.Ending();
    }

    /// <summary>Waits for the process to end by itself, with its input still open.</summary>
    public static Outcome Ending(this Process process)
    {
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public static async Task<string> NextLine(this StreamReader reader) =>
        await reader.ReadLineAsync().WaitAsync(Patience) ?? throw new EndOfStreamException();

    public static void Interrupt(this Process process) =>
        RunProgram("sh", "-c", $"kill -TERM {process.Id}").Succeeded();
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public string[] Lines => Succeeded().Output.TrimEnd('\n').Split('\n');

    public JsonNode Json => JsonNode.Parse(Succeeded().Output)!;

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"exit {Code}: {Error}{Output}");
        return this;
    }

    public void Failed(int code, params string[] mentions)
    {
        Assert.True(Code == code, $"exit {Code}: {Error}");
        Assert.All(mentions, mention => Assert.Contains(mention, Error, StringComparison.Ordinal));
        Assert.InRange(Error[Error.IndexOf("error:", StringComparison.Ordinal)..].TrimEnd().Split('\n').Length, 1, 2);
    }
}
