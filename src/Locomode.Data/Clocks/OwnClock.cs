using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Roles;

namespace Locomode.Data.Clocks;

/// <summary>A further time column, and the values to its right that it times, by their places in a sample.</summary>
internal sealed record OwnClock(StampClock Clock, int[] Values)
{
    // Sensors of one recording start together. A clock further off than this is the same rows in another time base.
    private const double SameStartS = 5;

    public static OwnClock[] Find(Table table, ColumnRoles roles, Timing timing, ReadPlan plan)
    {
        var numbers = table.Numbers;
        var layout = table.Layout;
        if (timing.Clock is not StampClock main || roles.Time is null || plan.Choices.TimeColumn is not null)
        {
            return [];
        }

        List<OwnClock> clocks = [];
        var untimed = plan with { Choices = plan.Choices with { RateHz = null } };
        var groups = roles
            .Channels.Concat(roles.Outputs.SelectMany(output => output.Numbers).Select(number => number.Column))
            .Index()
            .GroupBy(
                value => roles.Clocks.LastOrDefault(clock => clock < value.Item, main.Column),
                value => value.Index
            );
        foreach (var group in groups.Where(group => !SideBySide(layout, roles, group.Key, main.Column)))
        {
            if (layout.Values(group.Key).Distinct().Count() < Math.Clamp(layout.Rows.Length, 1, 2))
            {
                continue;
            }

            var unstated = layout with { StatedRate = null };
            var clock = Timing.FromColumn(unstated, table.Name, group.Key, untimed, numbers).Clock!;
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

    // Clocks with nothing measured between them time the same rows.
    private static bool SideBySide(TableLayout layout, ColumnRoles roles, int first, int second) =>
        Enumerable
            .Range(Math.Min(first, second), Math.Abs(first - second))
            .All(column =>
                roles.Clocks.Contains(column)
                || (
                    roles.LeftOut.GetValueOrDefault(layout.Names[column]) is var reason
                    && (
                        reason == LeftOutReason.Bookkeeping
                        || reason == LeftOutReason.CountsRows
                        || reason == LeftOutReason.HoldsText
                    )
                )
            );
}
