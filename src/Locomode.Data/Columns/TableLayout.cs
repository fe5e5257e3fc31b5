using Locomode.Data.Files;

namespace Locomode.Data.Columns;

/// <summary>What a file says of a table's columns, and the first rows to judge them by.</summary>
internal sealed record TableLayout
{
    /// <summary>A distinct name for each column: the file's where it has one, else column_1, column_2, ...</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Each column's unit, or empty.</summary>
    public string[] Units { get; init; } = [];

    /// <summary>Each <see cref="Column.Sensor"/>; none for a table of text.</summary>
    public string[] Sensors { get; init; } = [];

    /// <summary>Each <see cref="Column.Alias"/>; none for a table of text.</summary>
    public string?[] Aliases { get; init; } = [];

    /// <summary>The first rows, each as wide as <see cref="Names"/>.</summary>
    public string[][] Rows { get; init; } = [];

    public bool HasHeader { get; init; }

    /// <summary>
    /// Whether its names are in doubt, since they come from each line or are too few, so that others may be given.
    /// </summary>
    public bool TakesNames { get; init; }

    /// <summary>Whether each line names its values, so that they can also be taken in order as if it did not.</summary>
    public bool HasNamedValues { get; init; }

    /// <summary>The column of times, where the file's structure has settled it.</summary>
    public int? Clock { get; init; }

    /// <summary>
    /// Set if that column is only one part of the time. Its cells in <see cref="Rows"/> then have the whole.
    /// </summary>
    public ClockParts? ClockParts { get; init; }

    /// <summary>The sample rate that the file states, and where it does.</summary>
    public (double Hz, string Origin)? StatedRate { get; init; }

    public ReadWarning[] Warnings { get; init; } = [];

    /// <summary>Whether a column's name or its alias fits a pattern.</summary>
    public bool Fits(int column, string pattern) =>
        Data.Names.Matches(Names[column], pattern)
        || (Aliases.ElementAtOrDefault(column) is string alias && Data.Names.Matches(alias, pattern));

    /// <summary>The cells of a column in the first rows, less those that mean "missing".</summary>
    public string[] Values(int column) =>
        [.. Rows.Select(row => row[column]).Where(cell => !NumberParser.MeansMissing(cell))];

    /// <summary>The names with a number after each that repeats an earlier one, and a warning if any does.</summary>
    public static (string[] Names, ReadWarning[] Warnings) Distinct(IEnumerable<string> names)
    {
        var taken = new HashSet<string>(Data.Names.Comparer);
        var copies = new Dictionary<string, int>(Data.Names.Comparer);
        List<string> distinct = [];
        List<string> repeated = [];
        foreach (string name in names)
        {
            string own = name;
            while (!taken.Add(own))
            {
                own = $"{name}_{copies[name] = copies.GetValueOrDefault(name, 1) + 1}";
            }

            distinct.Add(own);
            repeated.AddRange(own == name ? [] : [own]);
        }

        string warning = $"column names repeat, so the later ones are called {Data.Names.List(repeated, 4)}";
        return ([.. distinct], repeated.Count > 0 ? [new(warning)] : []);
    }
}
