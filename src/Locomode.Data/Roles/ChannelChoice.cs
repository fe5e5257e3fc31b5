using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.Roles;

/// <summary>Picks a table's channels from the columns that no other role has taken.</summary>
internal sealed class ChannelChoice(
    ColumnRoles roles,
    TableLayout layout,
    string source,
    ReadPlan plan,
    ColumnProfile[] columns
)
{
    private IEnumerable<int> All => Enumerable.Range(0, columns.Length);

    public int[] Choose(Action<string> warn)
    {
        int[] usual = [.. All.Where(column => !roles.Taken.Contains(column) && WhyNoChannel(column) is null)];
        int[]? asked = plan.Choices.Channels?.SelectMany(pattern => Matching(pattern, usual)).Distinct().ToArray();
        if (plan.Needs.Channels is not { } wanted)
        {
            return [.. (asked ?? usual).Where(column => !roles.IsOutput(column) || IsNamedForecast(column))];
        }

        if (!layout.HasHeader && asked is null && wanted.Any(name => Names.IndexOf(layout.Names, name) < 0))
        {
            int[] numeric = [.. All.Where(column => column != roles.Time && !columns[column].IsText)];
            return numeric.Length == wanted.Count
                ? numeric
                : throw new InputException(
                    $"{source}: with no header, a row must be a time and the model's {wanted.Count} channels "
                        + $"in order ({Names.List(wanted)}), but rows have {columns.Length} cells."
                );
        }

        if (!layout.HasHeader && asked?.Length == wanted.Count)
        {
            return asked;
        }

        return
        [
            .. wanted
                .Select(name => FindModelChannel(name, wanted, asked, warn))
                .Union(plan.Needs.KeepsOtherChannels ? asked ?? usual : []),
        ];
    }

    private bool IsNamedForecast(int column) =>
        !roles.IsPresentOutput(column) && plan.Choices.Channels?.Any(name => roles.IndexOf(name) == column) == true;

    private int FindModelChannel(string name, IReadOnlyList<string> wanted, int[]? asked, Action<string> warn)
    {
        int column = roles.IndexOf(name);
        bool isExact = Names.IndexOf(layout.Names, name) >= 0 || layout.Aliases.Contains(name);
        if (column < 0 || (!isExact && wanted.Count(other => Names.AreAlike(other, name)) > 1))
        {
            string[] spare = [.. layout.Names.Where(other => Names.IndexOf(wanted, other) < 0)];
            string[] likely = [.. spare.Where(other => WhyNoChannel(Names.IndexOf(layout.Names, other)) is null)];
            string[] others = [.. wanted.Where(other => other != name && roles.IndexOf(other) < 0)];
            throw new InputException(
                $"{source}: the model needs the channel '{name}', and no column has that name. "
                    + Names.Suggest(name, likely.Length > 0 ? likely : layout.Names)
                    + (others is [] ? "" : $" Also missing: {Names.List(others)}.")
                    + $" The key 'rename' in {DatasetFile.Name} gives a column another name."
            );
        }

        if (!isExact)
        {
            warn($"the column '{layout.Names[column]}' is taken as the model's '{name}'");
        }

        return asked is null || asked.Contains(column)
            ? column
            : throw new InputException($"{source}: the model needs the channel '{name}', which --channels leaves out.");
    }

    // A name in full can bring back any column; a pattern takes only those that would be channels anyway.
    private int[] Matching(string pattern, int[] usual)
    {
        int[] matching = roles.Matching(pattern, usual);
        if (!pattern.Contains('*', StringComparison.Ordinal))
        {
            matching = matching is [] ? [roles.Find(pattern, "a channel")] : matching;
            string? role = matching switch
            {
                [var only] when only == roles.Label => "holds the labels",
                [var only] when roles.IsPresentOutput(only) && plan.Needs.Channels is null => "is to be learned",
                _ => null,
            };
            return role is null
                ? matching
                : throw new InputException(
                    $"{source}: '{pattern}' {role}, so it cannot be a channel too. Take it out of the channels."
                );
        }

        return matching.Length > 0
            ? matching
            : throw new InputException(
                $"{source}: no channel matches '{pattern}'. It has {Names.List(usual.Select(c => columns[c].Name))}."
            );
    }

    public LeftOutReason? WhyNoChannel(int column) =>
        columns[column] switch
        {
            _ when roles.Clocks.Contains(column) => LeftOutReason.Clock,
            _ when column == roles.Sensor => LeftOutReason.NamesSensor,
            _ when Fits(column, plan.Choices.LeftOut) => LeftOutReason.ByChoice,
            _ when roles.IsOutput(column) => LeftOutReason.Output,
            _ when Fits(column, plan.Facts.KnownSet?.EventColumns.Select(name => $"{name}*")) =>
                LeftOutReason.ListsEvents,
            _ when Fits(column, plan.LeadingPhases?.Columns) => LeftOutReason.MakesLabels,
            { IsText: true } => LeftOutReason.HoldsText,
            var profile when ColumnVocabulary.IsSubject(profile.Name) => LeftOutReason.NamesPerson,
            var profile when ColumnVocabulary.LabelRank(profile.Name) is not null => profile.IsEmpty
                ? LeftOutReason.OtherLabel
                : LeftOutReason.LikeLabel,
            { IsBookkeeping: true } => LeftOutReason.Bookkeeping,
            { Counts: true } => LeftOutReason.CountsRows,

            // The index of a pandas frame has no name, and skips the rows that were filtered out.
            { Name: "column_1", Rises: true } when columns.Skip(1).Any(other => !IsNameless(other)) =>
                LeftOutReason.CountsRows,
            _ => null,
        };

    private bool Fits(int column, IEnumerable<string>? patterns) =>
        patterns?.Any(pattern => layout.Fits(column, pattern)) == true;

    private static bool IsNameless(ColumnProfile column) => column.Name.StartsWith("column_", StringComparison.Ordinal);
}
