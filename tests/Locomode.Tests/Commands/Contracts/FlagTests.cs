using System.CommandLine;
using System.CommandLine.Parsing;
using Locomode.Cli.Arguments;

namespace Locomode.Tests.Commands.Contracts;

/// <summary>Walks the tree of commands, so that a new flag or command cannot go uncalled.</summary>
public class FlagTests : CallTest
{
    public static TheoryData<string> Commands => Call.Names;

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_flag_has_a_call(string command)
    {
        var called = Call.Of(command)
            .SelectMany(call => call.Parsed.CommandResult.Children.OfType<OptionResult>())
            .Where(result => !result.Implicit)
            .Select(result => result.Option);

        string[] uncalled = [.. Call.Commands[command].Options.Except(called).Select(option => option.Name)];

        Assert.True(uncalled is [], $"Add a line to Calls.Flags for {command} {string.Join(' ', uncalled)}.");
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_call_works_and_writes_only_where_its_outputs_say(string command) =>
        Assert.All(Call.Of(command), call =>
        {
            string[] arguments = Fill(call);
            string[] outputs = Fill(call with { Words = [.. Outputs(call)] });
            var before = Files();

            var outcome = Run(arguments);

            if (call.Refusal is null)
            {
                outcome.Succeeded();
                Assert.All(outputs, output => Assert.True(Path.Exists(output), $"{output} was not written."));
            }
            else
            {
                outcome.Failed(1, call.Refusal);
            }

            var after = Files();
            Assert.Empty(before.Keys.Except(after.Keys));
            Assert.All(after.Except(before), file =>
                Assert.Contains(outputs, output => file.Key.StartsWith(output, StringComparison.Ordinal))
            );
            outputs.Where(File.Exists).ToList().ForEach(File.Delete);
            outputs.Where(output => command != "run" && Directory.Exists(output)).ToList().ForEach(Remove);
        });

    [Theory]
    [MemberData(nameof(Commands))]
    public void Whatever_takes_a_path_says_whether_it_is_read_or_written(string command)
    {
        string[] kinds = ["FILE", "DIR", "PATH", "MODEL", "DATA"];
        var byHelp = Call.Commands[command].Options.Where(option => kinds.Contains(option.HelpName?.Split('.')[0]));
        var byCalls = Call.Of(command)
            .SelectMany(call => call.Values())
            .Where(value => CallFiles.IsPath(value.Word))
            .Select(value => value.Symbol);

        Assert.All(byCalls.Union<Symbol>(byHelp), symbol =>
            Assert.True(PathRoles.Of(symbol) is not null, $"Give {symbol.Name} of {command} a PathRole.")
        );
    }

    [Fact]
    public void A_command_that_runs_a_model_takes_one_label_column() =>
        Tool.Run("evaluate", "a.model", "lab", "--label", "mode", "--label", "phase").Failed(2, "takes one --label");

    private static void Remove(string folder) => Directory.Delete(folder, recursive: true);

    private static IEnumerable<string> Outputs(Call call) =>
        call.Values().Where(value => PathRoles.Of(value.Symbol) > PathRole.Input).Select(value => value.Word);
}
