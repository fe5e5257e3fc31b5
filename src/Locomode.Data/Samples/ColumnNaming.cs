using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.KnownSets;

namespace Locomode.Data.Samples;

/// <summary>Gives columns the names that the user, or a known data set, has for them.</summary>
internal static class ColumnNaming
{
    public static TableLayout Apply(TableLayout layout, string source, ReadPlan plan)
    {
        if (layout.HasNamedValues && GoesByPlaces(layout, plan))
        {
            layout = layout with
            {
                Names = [.. layout.Names.Select((_, column) => $"column_{column + 1}")],
                HasHeader = false,
            };
        }

        bool takesNames =
            !layout.HasHeader || (layout.TakesNames && plan.Choices.ColumnNames?.Length == layout.Names.Length);
        if (takesNames && plan.Choices.ColumnNames is { } given)
        {
            layout =
                given.Length == layout.Names.Length
                    ? layout with
                    {
                        Names = given,
                        HasHeader = true,
                        Warnings = layout.TakesNames ? [] : layout.Warnings,
                    }
                    : throw new InputException(
                        $"{source}: {given.Length} names are given, "
                            + $"but it has {layout.Names.Length} columns without one."
                    );
        }

        Renaming[] renames = [.. plan.Choices.Renames, .. Hugadb.ShortNames(layout, plan)];
        string[] names =
        [
            .. layout.Names.Select(name => WasRenamed(name, plan) ? name : Renaming.Apply(renames, name)!),
        ];
        return names.CountBy(name => name, Names.Comparer).FirstOrDefault(name => name.Value > 1).Key is string twice
            ? throw new InputException($"{source}: after renaming, two columns are called '{twice}'.")
            : layout with
            {
                Names = names,
            };
    }

    /// <summary>
    /// Those of some channels that the user's renamings, now or before the file was written, have named.
    /// </summary>
    public static (string Channel, string Column)[] Renamed(string[] asWritten, string[] named, ReadPlan plan) =>
        [
            .. plan.Facts.Mended.Renamed,
            .. named
                .Zip(asWritten)
                .Where(one => one.First != one.Second && one.First == Renaming.Apply(plan.Choices.Renames, one.Second)),
        ];

    // A model that knows none of the names takes the values in order, and so do choices that number them.
    private static bool GoesByPlaces(TableLayout layout, ReadPlan plan)
    {
        var choices = plan.Choices;
        string[] renamed = [.. layout.Names.Select(name => Renaming.Apply(choices.Renames, name)!)];
        string[] named =
        [
            .. choices.Channels ?? [],
            .. choices.Renames.Select(one => one.Pattern),
            .. choices.Mends.SelectMany(mend => mend.Channels),
            choices.TimeColumn ?? "",
        ];
        return plan.Needs.Channels?.Any(channel => renamed.Any(name => Names.AreAlike(name, channel))) == false
            || named.Any(name => name.StartsWith("column_", StringComparison.Ordinal) && !layout.Names.Contains(name));
    }

    // Two names that were exchanged when the file was written must not be exchanged back.
    private static bool WasRenamed(string name, ReadPlan plan) =>
        plan.Facts.Mended.Renamed.Any(one =>
            one.Channel == name && Renaming.Apply(plan.Choices.Renames, one.Column) == name
        );
}
