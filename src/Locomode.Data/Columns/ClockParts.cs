namespace Locomode.Data.Columns;

/// <summary>A time that is spread over several columns, as seconds and nanoseconds or as the parts of a date.</summary>
/// <param name="Columns">The first stands for them all.</param>
/// <param name="Microseconds">The time, from their numbers in that order.</param>
internal sealed record ClockParts(int[] Columns, Func<double[], double> Microseconds)
{
    /// <summary>Unix seconds from a year, month, day, hour, minute and second; NaN if they are no date.</summary>
    public static double UnixSeconds(ReadOnlySpan<double> date)
    {
        if (
            date
            is not [>= 1900 and <= 2200, >= 1 and <= 12, >= 1 and <= 31, >= 0 and < 24, >= 0 and < 60, >= 0 and < 62]
        )
        {
            return double.NaN;
        }

        double days = (new DateTime((int)date[0], (int)date[1], 1) - DateTime.UnixEpoch).TotalDays + date[2] - 1;
        return (((((days * 24) + date[3]) * 60) + date[4]) * 60) + date[5];
    }

    /// <summary>The time in a table's present row; NaN if a part is missing.</summary>
    public double Read(Table table) =>
        Microseconds(Array.ConvertAll(Columns, column => table.TryNumber(column, out double part) ? part : double.NaN));
}
