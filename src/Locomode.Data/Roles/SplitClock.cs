using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.Roles;

/// <summary>Finds a time that is spread over several columns, and makes it the table's clock.</summary>
internal static class SplitClock
{
    // The second leads, since its column stands for the clock.
    private static readonly string[] DateParts = ["second", "year", "month", "day", "hour", "minute"];

    public static TableLayout Joined(TableLayout layout, ReadChoices choices, NumberParser numbers)
    {
        if (
            choices.TimeUnitS is not null
            || layout.ClockParts is not null
            || (WithFraction(layout) ?? OfDate(layout)) is not { Columns: [int main, ..] } parts
        )
        {
            return layout;
        }

        double Number(string cell) => numbers.TryParse(cell, out double value) ? value : double.NaN;
        double[] stamps =
        [
            .. layout.Rows.Select(row => parts.Microseconds([.. parts.Columns.Select(column => Number(row[column]))])),
        ];
        bool rises = 2 * stamps.Zip(stamps.Skip(1)).Count(pair => pair.Second > pair.First) >= stamps.Length - 1;
        bool isOverruled = choices.TimeColumn is string asked
            ? !Names.Comparer.Equals(asked, layout.Names[main])
            : (layout.Clock ?? main) != main;
        return !rises || isOverruled
            ? layout
            : layout with
            {
                Clock = main,
                ClockParts = parts,
                Units = With(layout.Units, main, "us"),
                Rows =
                [
                    .. layout.Rows.Zip(stamps, (row, stamp) =>
                        With(row, main, stamp.ToString("F0", CultureInfo.InvariantCulture))
                    ),
                ],
            };
    }

    private static string[] With(string[] cells, int column, string cell) =>
        [.. cells[..column], cell, .. cells[(column + 1)..]];

    // As ROS and POSIX have it: stamp.sec beside stamp.nanosec, or tv_sec beside tv_usec.
    private static ClockParts? WithFraction(TableLayout layout)
    {
        for (int column = 0; column + 1 < layout.Names.Length; column++)
        {
            if (
                Names.Words(layout.Names[column]) is [.. var stem, "sec" or "secs" or "seconds"]
                && Names.Words(layout.Names[column + 1]) is [.. var same, var fraction]
                && stem.SequenceEqual(same)
                && TimeUnit.Stated(fraction) is < 1 and var unitS
                && layout.Values(column).All(cell => cell.All(char.IsAsciiDigit))
                && layout.Values(column + 1).All(cell => Names.AsNumber(cell) * unitS is >= 0 and < 1)
            )
            {
                return new([column, column + 1], parts => Math.Round((parts[0] * 1e6) + (parts[1] * unitS * 1e6)));
            }
        }

        return null;
    }

    // Only for want of any other clock, since a date beside one is often that of the start, or is coarser.
    private static ClockParts? OfDate(TableLayout layout)
    {
        int Find(string part) =>
            Array.FindIndex(layout.Names, name => Names.Words(name) is [.., var word] && word.TrimEnd('s') == part);
        if (layout.StatedRate is not null || Find("year") < 0)
        {
            return null;
        }

        int[] columns = [.. DateParts.Select(Find), .. new[] { Find("millisecond") }.Where(column => column >= 0)];
        bool hasOtherClock = layout
            .Names.Where((_, column) => !columns.Contains(column))
            .Any(name => ColumnVocabulary.ClockRank(name) > 0);
        return hasOtherClock || columns.Contains(-1)
            ? null
            : new(columns, parts =>
                Math.Round(
                    (1e6 * ClockParts.UnixSeconds([.. parts[1..6], parts[0]])) + (1e3 * parts.ElementAtOrDefault(6))
                )
            );
    }
}
