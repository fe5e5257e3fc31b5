using Locomode.Data.Choices;
using Locomode.Data.Clocks;
using Locomode.Data.Columns;
using Locomode.Data.Roles;

namespace Locomode.Data.Samples;

/// <summary>Decides when a live source has sent enough lines to be understood.</summary>
internal static class LiveStart
{
    // After this many rows a live source that still does not fit never will.
    private const int PatientRows = 4;

    public static bool Suffices(TableLayout layout, string name, ReadPlan plan)
    {
        try
        {
            var numbers = new NumberParser(plan.Choices.DecimalMark);
            layout = SplitClock.Joined(ColumnNaming.Apply(layout, name, plan), plan.Choices, numbers);

            // Sensors that take turns show only after a while, and would be recorded as one.
            bool mayBeSeveral = plan.Needs.Channels is null && layout.Names.Any(ColumnVocabulary.IsSensor);
            if (mayBeSeveral && layout.Rows.Length < ArrivalClock.TellingRows)
            {
                return false;
            }

            var roles = new ColumnRoles(layout, name, plan, numbers);

            // With no header, a first line that has lost its time looks like a whole one from a source without.
            bool timed = roles.Time is int time
                ? Timing.IsSettled(layout, time, plan.Choices)
                : plan.Choices.RateHz is not null;
            bool inBursts =
                layout.Rows is [var first, var second, ..]
                && layout
                    .Names.Index()
                    .Any(column =>
                        first[column.Index] == second[column.Index]
                        && (
                            roles.Time is null
                                ? ColumnVocabulary.ClockRank(column.Item) > 0
                                : roles.Time == column.Index
                        )
                    );
            return (layout.Rows.Length > 0 && timed)
                || layout.Rows.Length >= (inBursts ? ArrivalClock.TellingRows : PatientRows);
        }
        catch (InputException)
        {
            return layout.Rows.Length >= PatientRows;
        }
    }
}
