using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Invocation;

namespace Locomode.Cli.Help;

/// <summary>What --help prints: the usage, examples, and the commands or flags in groups.</summary>
internal sealed class HelpPage : SynchronousCommandLineAction
{
    private const int NarrowestPage = 70;
    private const int WidestPage = 120;

    /// <summary>Help is given even though required arguments are missing.</summary>
    public override bool ClearsParseErrors => true;

    /// <summary>The words that call a command, such as "locomode curve people".</summary>
    public static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command;
        var help = CommandHelp.Of(FullName(command));
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine(command.Description);
        WriteSection(output, "Usage", [Usage(command)]);
        WriteSection(
            output,
            help.Examples is [_] ? "Example" : "Examples",
            [.. help.Examples.Select(example => $"locomode {example}")]
        );

        var tables = Tables(command, help);
        int width = Console.IsOutputRedirected ? WidestPage : Console.WindowWidth - 1;
        var columns = new HelpColumns(
            tables.SelectMany(table => table.Rows),
            Math.Clamp(width, NarrowestPage, WidestPage)
        );
        foreach (var (title, rows) in tables)
        {
            WriteSection(output, title, [.. rows.SelectMany(columns.Lines)]);
        }

        if (command.Subcommands.Count > 0)
        {
            output.WriteLine();
            output.WriteLine($"'{FullName(command)} COMMAND --help' gives a command's flags and an example.");
        }

        return 0;
    }

    private static void WriteSection(TextWriter output, string title, string[] lines)
    {
        if (lines.Length > 0)
        {
            output.WriteLine();
            output.WriteLine($"{title}:");
            Array.ForEach(lines, line => output.WriteLine($"{HelpColumns.Indent}{line}"));
        }
    }

    private static List<(string Title, HelpRow[] Rows)> Tables(Command command, CommandHelp help)
    {
        List<(string Title, HelpRow[] Rows)> tables = [("Arguments", [.. command.Arguments.Select(Row)])];
        foreach (var (title, commands) in CommandGroups.Of(command))
        {
            tables.Add((title, [.. commands.Select(Row)]));
        }

        foreach (var (title, flags) in FlagGroups.Of(command, help.Usual))
        {
            tables.Add((title, [.. flags.Select(flag => Row(flag, help))]));
        }

        return tables;
    }

    private static string Usage(Command command)
    {
        string[] words =
        [
            FullName(command),
            .. command.Arguments.Select(Usage),
            .. command.Options.Where(flag => flag.Required).Select(flag => $"{flag.Name} {Kind(flag)}"),
            command.Subcommands.Count > 0 ? "COMMAND [options]" : "[options]",
        ];
        return string.Join(' ', words);
    }

    private static string Usage(Argument argument)
    {
        string name = argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}..." : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static HelpRow Row(Symbol symbol) => new(symbol.Name, symbol.Description ?? "");

    private static HelpRow Row(Option flag, CommandHelp help)
    {
        var (kind, description) = help.Reworded.GetValueOrDefault(flag.Name, (Kind(flag), flag.Description ?? ""));

        // The parser's own aliases for help, such as /?, would only be noise.
        var aliases = flag.Aliases.Where(alias => alias is ['-', not '?', ..]);
        string names = string.Join(", ", aliases.Prepend(flag.Name).OrderBy(name => name is ['-', '-', ..]));
        return new HelpRow($"{names} {kind}".TrimEnd(), flag.Required ? $"{description} [required]" : description);
    }

    private static string Kind(Option flag)
    {
        if (flag.Arity.MaximumNumberOfValues == 0 || flag.ValueType == typeof(bool))
        {
            return "";
        }

        var choices = flag.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label);
        return flag.HelpName ?? string.Join('|', choices.DefaultIfEmpty("VALUE"));
    }
}
