using System.CommandLine;

namespace Locomode.Cli.Help;

/// <summary>The headings under which the help lists a command's flags. A flag in none is the command's own.</summary>
internal static class FlagGroups
{
    private const string Own = "Options";
    private const string Learning = "What to learn";

    // A flag that is named twice goes in the first of its groups that the command has.
    private static readonly (string Title, string[] Names)[] Shared =
    [
        ("More columns", ["--reasons", "--bands", "--probabilities"]),
        (Learning, ["--label", "--cycle", "--target", "--find-cycle", "--cycle-zero", "--channels"]),
        ("Training", ["--method", "--set", "--rules", "--seed", "--threads"]),
        (
            "Reading files (seldom needed; see docs/data.md)",
            [
                "--label",
                "--labels",
                "--channels",
                "--time",
                "--time-unit",
                "--rate",
                "--names",
                "--variables",
                "--groups",
                "--decimal",
                "--encoding",
                "--dataset",
                "--side",
            ]
        ),
    ];

    /// <summary>The command's own group comes first: what it requires, then the usual flags, then the rest.</summary>
    public static IEnumerable<(string Title, Option[] Flags)> Of(Command command, string[] usual)
    {
        List<Option> left = [.. command.Options.Where(flag => !flag.Hidden)];
        bool choosesOutputs = left.Any(flag => flag.Name == "--target");
        Option[] first = Take(left, [.. left.Where(flag => flag.Required).Select(flag => flag.Name), .. usual]);
        List<(string Title, Option[] Flags)> groups = [];
        foreach (var (title, names) in Shared.Where(group => group.Title != Learning || choosesOutputs))
        {
            groups.Add((title, Take(left, names)));
        }

        var inherited = command.Parents.OfType<Command>().SelectMany(Inherited);
        groups.Insert(0, (Own, [.. first, .. left, .. inherited]));
        return groups.Where(group => group.Flags.Length > 0);
    }

    private static IEnumerable<Option> Inherited(Command parent) =>
        parent.Options.Where(flag => flag.Recursive).Concat(parent.Parents.OfType<Command>().SelectMany(Inherited));

    private static Option[] Take(List<Option> left, string[] names)
    {
        Option[] taken = [.. names.Distinct().SelectMany(name => left.Where(flag => flag.Name == name))];
        left.RemoveAll(flag => taken.Contains(flag));
        return taken;
    }
}
