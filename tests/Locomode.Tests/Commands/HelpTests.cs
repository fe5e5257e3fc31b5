using System.CommandLine;
using System.Text.RegularExpressions;
using Locomode.Cli;
using Locomode.Cli.Help;
using Locomode.Cli.Printing;
using Locomode.Learning.Experiments.Splits;
using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Commands;

public partial class HelpTests
{
    public static TheoryData<string> Commands => Call.Names;

    [Theory]
    [MemberData(nameof(Commands))]
    [InlineData("curve")]
    [InlineData("")]
    public void Every_command_has_an_example_that_parses(string command)
    {
        string[] examples = Sections(command).Single(section => section.Title is "Example" or "Examples").Lines;

        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            Assert.StartsWith($"  locomode {command}", example, StringComparison.Ordinal);
            Assert.Empty(NewRoot().Parse(example.Trim().Split(' ')[1..]).Errors);
        });
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_visible_flag_is_listed_once(string command)
    {
        var visible = Call.Commands[command].Options.Where(flag => !flag.Hidden);
        string[] expected = [.. visible.SelectMany(flag => flag.Aliases.Append(flag.Name)), "-h", "--help"];

        var listed = Sections(command).SelectMany(section => FlagsIn(section.Lines));

        Assert.Equal(expected.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Own_flags_come_first_and_reading_flags_last(string command)
    {
        var groups = Sections(command).Where(section => FlagsIn(section.Lines).Length > 0).ToList();
        var reading = new Command("reading");
        _ = new Cli.Arguments.ReadFlags(reading);

        Assert.Equal("Options", groups[0].Title);
        if (Call.Commands[command].Options.Any(flag => flag.Name == "--encoding"))
        {
            string[] last = FlagsIn(groups[^1].Lines);
            Assert.Contains("--encoding", last);
            Assert.Empty(last.Except(reading.Options.Select(flag => flag.Name)));
        }
    }

    [Theory]
    [InlineData("export", "Options", "--rate")]
    [InlineData("convert", "Options", "--find-cycle")]
    [InlineData("train", "What to learn", "--label")]
    [InlineData("train", "Training", "--seed")]
    [InlineData("evaluate", "Reading files", "--label")]
    public void A_shared_flag_is_listed_by_what_it_does_in_that_command(string command, string title, string flag) =>
        Assert.StartsWith(
            title,
            Sections(command).Single(section => FlagsIn(section.Lines).Contains(flag)).Title,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_flag_that_is_in_no_group_is_the_commands_own()
    {
        var command = NewRoot().Subcommands.Single(one => one.Name == "crossval");
        var added = new Option<string>("--brand-new");
        command.Options.Add(added);

        var (title, flags) = FlagGroups.Of(command, []).First();

        Assert.Equal("Options", title);
        Assert.Contains(added, flags);
    }

    [Fact]
    public void Every_command_is_listed_once_and_a_newcomers_path_is_first()
    {
        string[][] groups =
        [
            .. Sections("")
                .Where(section => section.Title is not ("Usage" or "Examples" or "Options"))
                .Select(section => section.Lines.Select(line => line.Split(' ')[2]).ToArray()),
        ];

        Assert.Equal(["demo", "inspect", "crossval", "train", "predict", "export"], groups[0]);
        Assert.Equal(
            NewRoot().Subcommands.Where(one => !one.Hidden).Select(one => one.Name).Order(StringComparer.Ordinal),
            groups.SelectMany(names => names).Where(name => name != "").Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void The_splits_that_say_nothing_of_new_people_or_overstate_are_left_to_the_manual()
    {
        string help = Tool.Run("crossval", "--help").Succeeded().Output;

        Assert.Contains("docs/scores.md", help, StringComparison.Ordinal);
        Assert.Equal(
            [Protocol.Subject],
            Protocol.All.Where(protocol => Regex.IsMatch(help, $@"\b{protocol.Name}\b(?!-1250)"))
        );
    }

    [Fact]
    public void A_long_description_is_wrapped_under_itself()
    {
        var row = new HelpRow("--flag", "one two three four");

        Assert.Equal(["--flag  one two", "        three four"], new HelpColumns([row], 20).Lines(row));
    }

    [Fact]
    public void A_wrong_call_points_to_help_that_exists() =>
        Tool.Run("curve", "people").Failed(2, "See 'locomode curve people --help'.");

    private static Command NewRoot() => CommandLine.Root(new Terminal(Stream.Null, TextWriter.Null, TextWriter.Null));

    private static IEnumerable<(string Title, string[] Lines)> Sections(string command) =>
        Tool.Run([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"])
            .Succeeded()
            .Output.Split("\n\n")
            .Select(section => section.TrimEnd().Split('\n'))
            .Where(lines => lines[0].EndsWith(':'))
            .Select(lines => (lines[0].TrimEnd(':'), lines[1..]));

    private static string[] FlagsIn(string[] lines) =>
        [.. lines.SelectMany(line => FlagNames().Match(line).Value.Split(", ", StringSplitOptions.RemoveEmptyEntries))];

    [GeneratedRegex("(?<=^  )-[a-z-]+(, -[a-z-]+)*")]
    private static partial Regex FlagNames();
}
