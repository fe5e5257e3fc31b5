using Locomode.Cli.Arguments;

namespace Locomode.Tests.Commands.Contracts;

/// <summary>Tries each input of each command as each of its outputs. Both come from the tree of commands.</summary>
public class PathTests : CallTest
{
    public static TheoryData<string> Writers =>
        [.. Call.Commands.Keys.Where(name => Call.Of(name).Any(call => Outputs(call).Length > 0))];

    [Theory]
    [MemberData(nameof(Writers))]
    public void No_input_is_taken_as_an_output(string command)
    {
        HashSet<(string Output, string Input)> tried = [];
        foreach (var call in Call.Of(command).Select(WithEveryOutput))
        {
            string[] arguments = Fill(call);
            var pairs =
                from output in Outputs(call)
                from input in call.Values().Where(value => PathRoles.Of(value.Symbol) == PathRole.Input)
                where tried.Add((output, input.Symbol.Name))
                from file in FilesRead(arguments[Array.IndexOf(call.Words, input.Word)])
                select (At: Array.IndexOf(call.Words, output), File: file);
            foreach (var (at, file) in pairs)
            {
                AssertRefused(arguments, at, file);
                AssertRefused(arguments, at, LinkTo(file));
            }
        }

        Assert.True(tried.Count > 0 || command == "demo");
    }

    [Theory]
    [MemberData(nameof(Writers))]
    public void No_two_outputs_share_a_place(string command)
    {
        var call = WithEveryOutput(Call.Of(command)[0]);
        string[] arguments = Fill(call);
        int[] places = [.. Outputs(call).Select(output => Array.IndexOf(call.Words, output))];
        foreach (var (first, second) in places.SelectMany(one => places.Except([one]).Select(other => (one, other))))
        {
            // A folder has room for a report, and for another output's files.
            if (!IsFolder(second))
            {
                AssertRefused(arguments, first, Path.Combine(arguments[second], "inside"));
            }

            if (!IsFolder(first) || !IsFolder(second))
            {
                AssertRefused(arguments, first, arguments[second]);
                AssertRefused(arguments, first, LinkTo(arguments[second]));
            }
        }

        bool IsFolder(int place) =>
            call.Values()
                .Any(one => one.Word == call.Words[place] && PathRoles.Of(one.Symbol) == PathRole.OutputFolder);
    }

    [Theory]
    [MemberData(nameof(Writers))]
    public void An_output_that_cannot_be_written_is_refused_before_anything_is_read(string command)
    {
        var call = WithEveryOutput(Call.Of(command)[0]);
        string[] arguments = [.. call.Words.Select(word => CallFiles.IsPath(word) ? At(word[1..^1]) : word)];
        string[] unwritable =
        [
            Path.Combine(Write("notes.txt", "mine"), "out"),
            At(new string('n', 300)),
            // Not even root can make a file here.
            .. OperatingSystem.IsLinux() ? ["/proc/out"] : Array.Empty<string>(),
        ];
        foreach (string output in Outputs(call))
        {
            Assert.All(unwritable, path => AssertRefused(arguments, Array.IndexOf(call.Words, output), path));
        }
    }

    [Fact]
    public void Results_that_are_kept_among_the_recordings_can_be_written_again()
    {
        string[] call = new CallFiles(Folder).Fill([
            "run",
            "{experiment.yaml}",
            "--data",
            "{lab}",
            "--out",
            "{lab/out}",
        ]);
        Run(call).Succeeded();

        Assert.Contains("passed over", Run(call).Succeeded().Error);
    }

    private static string[] Outputs(Call call) =>
        [.. call.Values().Where(value => PathRoles.Of(value.Symbol) > PathRole.Input).Select(value => value.Word)];

    private static Call WithEveryOutput(Call call)
    {
        var missing = Call.Commands[call.Name]
            .Options.Where(option => PathRoles.Of(option) > PathRole.Input && !call.Words.Contains(option.Name));
        return call with
        {
            Words = [.. call.Words, .. missing.SelectMany(one => new[] { one.Name, $"{{{one.Name}}}" })],
        };
    }

    // Of a folder: a recording, and what is found beside it without being named.
    private string[] FilesRead(string input)
    {
        if (File.Exists(input))
        {
            return [input];
        }

        string recording = Directory.GetFiles(input, "walk.csv", SearchOption.AllDirectories).Max()!;
        return
        [
            recording,
            Write(Path.Combine(input, "locomode.yaml"), "time: time"),
            Write(recording.Replace("walk.csv", "walk_labels.csv"), "time,label\n0,sit\n5,level\n"),
        ];
    }

    // A relative link, reached through a link to its folder.
    private string LinkTo(string path)
    {
        string name = Guid.NewGuid().ToString("N");
        File.CreateSymbolicLink(At($"{name}.csv"), Path.GetRelativePath(Folder, path));
        string elsewhere = Directory.CreateDirectory(At("elsewhere")).FullName;
        return Path.Combine(Directory.CreateSymbolicLink(Path.Combine(elsewhere, name), "..").FullName, $"{name}.csv");
    }

    private void AssertRefused(string[] arguments, int at, string output)
    {
        string[] call = [.. arguments[..at], output, .. arguments[(at + 1)..]];
        var before = Files();

        var outcome = Run(call);

        string told = $"{string.Join(' ', call)}\n{outcome.Error}";
        Assert.True(outcome.Code == 1 && outcome.Error.Contains(Path.GetFileName(output)), told);
        Assert.Matches("also an input|is a file|two outputs|both be written|cannot be written", outcome.Error);
        Assert.DoesNotMatch(@"Training|Fitting|Running|\.partial", outcome.Error);
        Assert.Equal(before, Files());
    }
}
