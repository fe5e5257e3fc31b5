using System.Runtime.Versioning;
using Locomode.Data.Writing;
using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Commands;

/// <summary>What becomes of the place that a command writes to.</summary>
[UnsupportedOSPlatform("windows")]
public class WritingTests : Scratch
{
    private readonly string[] _predict;

    public WritingTests()
    {
        _predict = new CallFiles(Folder).Fill(["predict", "{mode.model}", "{walk.csv}", "--out"]);
    }

    public static bool IsUnix => !OperatingSystem.IsWindows();

    public static bool IsLinux => OperatingSystem.IsLinux();

    [Fact(Skip = "needs Unix", SkipUnless = nameof(IsUnix))]
    public async Task A_named_pipe_is_written_to_and_stays_a_pipe()
    {
        Tool.RunProgram("mkfifo", At("pipe")).Succeeded();
        using var reader = Tool.StartProgram("cat", At("pipe"));
        var read = reader.StandardOutput.ReadToEndAsync();

        Tool.Run([.. _predict, At("pipe")]).Succeeded();

        Assert.Equal(Tool.Run(_predict[..^1]).Output, await read.WaitAsync(Tool.Patience));
        Tool.RunProgram("test", "-p", At("pipe")).Succeeded();
    }

    [Fact(Skip = "needs Unix", SkipUnless = nameof(IsUnix))]
    public void Several_outputs_may_be_thrown_away() =>
        Tool.Run(
                new CallFiles(Folder).Fill([
                    "gait",
                    "{phase.model}",
                    "{walk.csv}",
                    "--strides",
                    "/dev/null",
                    "--report",
                    "/dev/null",
                ])
            )
            .Succeeded();

    [Fact(Skip = "needs Unix", SkipUnless = nameof(IsUnix))]
    public void Standard_output_as_a_path_adds_to_a_log()
    {
        string log = Write("log", "earlier\n");

        Shell($"\"$@\" >> '{log}'", [.. _predict, "/dev/stdout"]).Succeeded();

        Assert.StartsWith("earlier\ntime,label,", File.ReadAllText(log));
    }

    [Theory(Skip = "needs Unix", SkipUnless = nameof(IsUnix))]
    [InlineData("600", "old")]
    [InlineData("666", "old")]
    [InlineData("640", "")]
    public void A_replaced_file_keeps_its_mode_and_a_link_to_it_stays(string octal, string old)
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.SetUnixFileMode(Write("kept/out.csv", old), mode);
        File.CreateSymbolicLink(At("link.csv"), "kept/out.csv");

        Tool.Run([.. _predict, At("link.csv")]).Succeeded();

        Assert.StartsWith("time,label,", File.ReadAllText(At("kept/out.csv")));
        Assert.Equal(mode, File.GetUnixFileMode(At("kept/out.csv")));
        Assert.NotNull(new FileInfo(At("link.csv")).LinkTarget);
    }

    [Fact(Skip = "needs Unix", SkipUnless = nameof(IsUnix))]
    public void A_second_name_of_an_input_leaves_the_input_whole()
    {
        string recording = File.ReadAllText(At("walk.csv"));
        Tool.RunProgram("ln", At("walk.csv"), At("second.csv")).Succeeded();

        Tool.Run([.. _predict, At("second.csv")]).Succeeded();

        Assert.Equal(recording, File.ReadAllText(At("walk.csv")));
    }

    [Theory(Skip = "needs Linux", SkipUnless = nameof(IsLinux))]
    [InlineData("HUP")]
    [InlineData("TERM")]
    public async Task A_signal_leaves_no_draft_and_no_new_folder(string signal)
    {
        // Under nohup the tests ignore a hang-up, and so would their child.
        string[] tool = [$"--default-signal={signal}", "dotnet", Tool.Built("locomode")];
        string[] predict = ["predict", At("mode.model"), "/dev/stdin", "--out", At("new/out.csv")];
        using var process = Tool.StartProgram("env", [.. tool, .. predict]);
        using var patience = new CancellationTokenSource(Tool.Patience);
        while (!Directory.Exists(At("new")) || Directory.GetFiles(At("new")) is [])
        {
            await Task.Delay(10, patience.Token);
        }

        Tool.RunProgram("sh", "-c", $"kill -{signal} {process.Id}").Succeeded();

        Assert.NotEqual(0, process.Ending().Code);
        Assert.False(Directory.Exists(At("new")));
    }

    [Fact(Skip = "needs Linux", SkipUnless = nameof(IsLinux))]
    public void An_export_that_runs_out_of_room_leaves_the_earlier_one_whole()
    {
        string[] Export(string model) =>
            new CallFiles(Folder).Fill(["export", model, "--format", "c", "--name", "knee", "--out", "{c}"]);
        Tool.Run(Export("{mode.model}")).Succeeded();
        var before = Directory.GetFiles(At("c")).ToDictionary(path => path, File.ReadAllText);

        // The header fits in this limit, and the C does not. .NET's own memory is a file unless told otherwise.
        Shell("ulimit -f 40; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", Export("{controller.model}"))
            .Failed(1, $"{At("c/knee.c")}: cannot be written");

        Assert.Equal(before, Directory.GetFiles(At("c")).ToDictionary(path => path, File.ReadAllText));
    }

    [Fact]
    public void Files_that_go_together_leave_no_folder_when_the_last_fails()
    {
        (string, Action<Stream>)[] files =
        [
            (At("new/src/a.h"), stream => stream.WriteByte(1)),
            (At("new/examples/a.ino"), _ => throw new IOException("disk full")),
        ];

        Assert.Throws<IOException>(() => WholeFile.WriteAll(files));

        Assert.False(Directory.Exists(At("new")));
    }

    [Fact(Skip = "needs Unix", SkipUnless = nameof(IsUnix))]
    public void Running_out_of_memory_is_a_plain_error()
    {
        Write("long.csv", ["x,y,z", .. Enumerable.Range(0, 2_000_000).Select(row => $"{row % 7},{row % 5},{row % 3}")]);

        Shell("DOTNET_GCHeapHardLimit=0x1800000 exec \"$@\"", ["inspect", At("long.csv"), "--rate", "100"])
            .Failed(1, "The memory ran out");
    }

    private static Outcome Shell(string script, string[] arguments) =>
        Tool.RunProgram("sh", ["-c", script, "sh", "dotnet", Tool.Built("locomode"), .. arguments]);
}
