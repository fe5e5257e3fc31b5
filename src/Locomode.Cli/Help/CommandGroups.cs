using System.CommandLine;

namespace Locomode.Cli.Help;

/// <summary>The headings under which the help lists commands. A newcomer's path comes first, in order.</summary>
internal static class CommandGroups
{
    private static readonly (string Title, string[] Names)[] Groups =
    [
        ("From recordings to a device", ["demo", "inspect", "crossval", "train", "predict", "export"]),
        ("Preparing recordings", ["label", "convert"]),
        ("Fitting one wearer", ["personalize", "align"]),
        ("Live samples", ["stream", "monitor"]),
        ("Measuring and comparing", ["evaluate", "gait", "curve", "run", "methods"]),
    ];

    /// <summary>Commands that are in no group come last.</summary>
    public static IEnumerable<(string Title, Command[] Commands)> Of(Command parent)
    {
        Command[] visible = [.. parent.Subcommands.Where(command => !command.Hidden)];
        List<(string Title, Command[] Commands)> groups = [];
        foreach (var (title, names) in Groups)
        {
            groups.Add((title, [.. names.SelectMany(name => visible.Where(command => command.Name == name))]));
        }

        Command[] others = [.. visible.Except(groups.SelectMany(group => group.Commands))];
        groups.Add((others.Length == visible.Length ? "Commands" : "Other commands", others));
        return groups.Where(group => group.Commands.Length > 0);
    }
}
