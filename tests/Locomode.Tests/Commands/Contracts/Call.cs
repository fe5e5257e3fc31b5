using System.CommandLine;
using System.CommandLine.Parsing;
using Locomode.Cli;
using Locomode.Cli.Printing;

namespace Locomode.Tests.Commands.Contracts;

/// <summary>One of <see cref="Calls"/>, put together for one command.</summary>
/// <param name="Name">The command, such as "curve people".</param>
/// <param name="Words">The whole call, with its paths still in braces.</param>
/// <param name="Refusal">Part of the error, if it is meant to be refused.</param>
internal sealed record Call(string Name, string[] Words, string? Refusal)
{
    private static readonly Command Root = CommandLine.Root(
        new Terminal(Stream.Null, TextWriter.Null, TextWriter.Null)
    );

    public static IReadOnlyDictionary<string, Command> Commands { get; } =
        Leaves(Root, "").ToDictionary(leaf => leaf.Name, leaf => leaf.Command);

    public static TheoryData<string> Names => [.. Commands.Keys];

    public ParseResult Parsed => Root.Parse(Words);

    /// <summary>The plain call comes first.</summary>
    public static Call[] Of(string name)
    {
        string? plain = Calls.Plain.SingleOrDefault(line => line.StartsWith($"{name} ", StringComparison.Ordinal));
        Assert.True(plain is not null, $"Add a call of '{name}' to Calls.Plain.");
        return [.. Calls.Flags.Prepend("").Select(line => Joined(name, plain, line)).OfType<Call>()];
    }

    /// <summary>Each value in the call, with the argument or option that takes it.</summary>
    public IEnumerable<(Symbol Symbol, string Word)> Values() =>
        from result in Parsed.CommandResult.Children
        from token in result.Tokens
        select (result is OptionResult flag ? (Symbol)flag.Option : ((ArgumentResult)result).Argument, token.Value);

    public override string ToString() => string.Join(' ', Words);

    private static IEnumerable<(string Name, Command Command)> Leaves(Command command, string name) =>
        command.Subcommands.Count == 0
            ? [(name, command)]
            : command.Subcommands.SelectMany(inner => Leaves(inner, $"{name} {inner.Name}".TrimStart()));

    // Null if the line is not for this command.
    private static Call? Joined(string name, string plain, string line)
    {
        string[] limited = line.Split(": ", 2);
        var (added, refusal) = Split(limited[^1]);
        string[] flags = [.. added.Where(IsFlag).Select(word => word.Split('=')[0])];
        bool applies = limited is [var commands, _]
            ? commands.Split(", ").Contains(name)
            : flags.All(flag => Commands[name].Options.Any(option => option.Name == flag));
        if (!applies)
        {
            return null;
        }

        var (words, plainRefusal) = Split(plain);
        string data = added.SingleOrDefault(IsData)?["DATA=".Length..] ?? "{lab}";
        var kept = words.Where((word, at) => !flags.Contains(IsFlag(word) ? word : words[Math.Max(0, at - 1)]));
        return new Call(
            name,
            [.. kept.Select(word => word == "DATA" ? data : word), .. added.Where(word => !IsData(word))],
            refusal ?? plainRefusal
        );
    }

    private static (string[] Words, string? Refusal) Split(string line) =>
        (
            line.Split(" ! ")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries),
            line.Split(" ! ").ElementAtOrDefault(1)
        );

    private static bool IsFlag(string word) => word.StartsWith("--", StringComparison.Ordinal);

    private static bool IsData(string word) => word.StartsWith("DATA=", StringComparison.Ordinal);
}
