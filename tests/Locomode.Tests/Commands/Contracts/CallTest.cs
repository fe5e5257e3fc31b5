using Locomode.Cli;
using Locomode.Cli.Printing;

namespace Locomode.Tests.Commands.Contracts;

/// <summary>A test class that makes the <see cref="Calls"/>.</summary>
public abstract class CallTest : Scratch
{
    private const FileAttributes Links = FileAttributes.ReparsePoint;

    private static readonly TimeSpan Serving = TimeSpan.FromMilliseconds(500);

    private protected string[] Fill(Call call) =>
        new CallFiles(Folder, areLive: call.Words.Contains("--from")).Fill(call.Words);

    /// <summary>A command that serves a page until it is stopped is given a moment, and then Ctrl-C.</summary>
    private protected static Outcome Run(string[] arguments)
    {
        using var output = new Announcements();
        using var error = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(Stream.Null, output, error);
        var running = Task.Factory.StartNew(
            () => CommandLine.Run(arguments, terminal),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([running, output.Served.Task], Tool.Patience) != 0 && !running.Wait(Serving))
        {
            terminal.TryStopGently();
        }

        Assert.True(running.Wait(Tool.Patience), $"'{string.Join(' ', arguments)}' did not end.");
        return new Outcome(running.Result, output.ToString(), error.ToString());
    }

    /// <summary>Every file in the test's folder, with what shows that it was changed.</summary>
    protected Dictionary<string, (long Length, DateTime WrittenAt)> Files() =>
        new DirectoryInfo(Folder)
            .EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = Links })
            .ToDictionary(file => file.FullName, file => (file.Length, file.LastWriteTimeUtc));

    private sealed class Announcements : StringWriter
    {
        public TaskCompletionSource Served { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override void WriteLine(string? value)
        {
            Write($"{value}\n");
            if (value?.StartsWith("Open http", StringComparison.Ordinal) == true)
            {
                Served.TrySetResult();
            }
        }
    }
}
