using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Roles;

namespace Locomode.Data.Clocks;

/// <summary>A further time column, and the channels to its right that it times.</summary>
internal sealed record OwnClock(StampClock Clock, int[] Channels)
{
    // Sensors of one recording start together. A clock further off than this is the same rows in another time base.
    private const double SameStartS = 5;

    public static OwnClock[] Find(Table table, ColumnRoles roles, Timing timing, ReadOptions options)
    {
        var numbers = table.Numbers;
        var layout = table.Layout;
        if (timing.Clock is not StampClock main || roles.Time is null || options.TimeColumn is not null)
        {
            return [];
        }

        List<OwnClock> clocks = [];
        var groups = roles
            .Channels.Index()
            .GroupBy(
                channel => roles.Clocks.LastOrDefault(clock => clock < channel.Item, main.Column),
                channel => channel.Index
            );
        foreach (var group in groups.Where(group => !SideBySide(roles, group.Key, main.Column)))
        {
            if (layout.Values(group.Key).Distinct().Count() < Math.Clamp(layout.Rows.Length, 1, 2))
            {
                continue;
            }

            var clock = Timing
                .FromColumn(
                    layout with
                    {
                        StatedRate = null,
                    },
                    table.Name,
                    group.Key,
                    options with
                    {
                        RateHz = null,
                    },
                    numbers
                )
                .Clock!;
            if (Math.Abs(Start(clock) - Start(main)) < SameStartS)
            {
                clocks.Add(new OwnClock(clock, [.. group]));
            }
        }

        return [.. clocks];

        double Start(StampClock clock)
        {
            string cell = layout.Values(clock.Column).FirstOrDefault("");
            new StampClock(clock.Column, clock.UnitS, numbers).TryRead(cell, out double timeS);
            return timeS;
        }
    }

    // Clocks with no other column between them time the same rows.
    private static bool SideBySide(ColumnRoles roles, int first, int second) =>
        Enumerable.Range(Math.Min(first, second), Math.Abs(first - second)).All(roles.Clocks.Contains);
}
