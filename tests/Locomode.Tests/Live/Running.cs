using System.Diagnostics;
using System.Net;

namespace Locomode.Tests.Live;

/// <summary>A process that runs until the test is over.</summary>
internal sealed class Running(Process process) : IDisposable
{
    public Process Process { get; } = process;

    public static Running Tool(params string[] arguments) => new(Support.Tool.Start(arguments));

    public async Task<string> Says(string words)
    {
        string line;
        while (!(line = await Process.StandardError.NextLine()).Contains(words))
        {
            Assert.DoesNotContain("error:", line);
        }

        return line;
    }

    public async Task<IPEndPoint> Listening() => IPEndPoint.Parse((await Says("listening on")).Split(' ')[^1]);

    /// <summary>The output's lines up to and including the first that starts so.</summary>
    public async Task<List<string>> Until(string start) =>
        await Until(line => line.StartsWith(start, StringComparison.Ordinal));

    public async Task<List<string>> Until(Func<string, bool> isLast)
    {
        List<string> lines = [];
        do
        {
            lines.Add(await Process.StandardOutput.NextLine());
            Assert.InRange(lines.Count, 0, 3000);
        } while (!isLast(lines[^1]));
        return lines;
    }

    public Outcome Stop()
    {
        Process.Interrupt();
        return Process.Ending().Succeeded();
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
    }
}
