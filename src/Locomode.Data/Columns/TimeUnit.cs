namespace Locomode.Data.Columns;

/// <summary>Works out how many seconds one unit of a time column is.</summary>
internal static class TimeUnit
{
    public const double DayS = 86_400;

    private static readonly double[] All = [1, 1e-3, 1e-6, 1e-9];

    /// <summary>The unit that a column's name or units cell states, as in "time_ms" or ELAN's "ss.msec".</summary>
    public static double? Stated(string name) =>
        Names
            .Words(name.Replace("ss.msec", "s", StringComparison.Ordinal))
            .Select(word =>
                word switch
                {
                    "s" or "sec" or "secs" or "second" or "seconds" => 1,
                    "ms" or "msec" or "msecs" or "millisec" or "millis" or "millisecond" or "milliseconds" => 1e-3,
                    "us"
                    or "\u00B5s"
                    or "\u03BCs"
                    or "usec"
                    or "usecs"
                    or "microsec"
                    or "micros"
                    or "microsecond"
                    or "microseconds" => 1e-6,
                    "ns" or "nsec" or "nsecs" or "nanosec" or "nanos" or "nanosecond" or "nanoseconds" => 1e-9,
                    "min" or "minutes" => 60,
                    _ => (double?)null,
                }
            )
            .LastOrDefault(unit => unit is not null);

    /// <summary>The unit in which a stamp is a Unix time between 2001 and 2065, if any.</summary>
    public static double? OfUnixTime(double stamp) =>
        All.Select(unit => (double?)unit).FirstOrDefault(unit => stamp * unit is > 1e9 and < 3e9);

    /// <summary>
    /// The number of 1 January 1970, if a stamp could be a day from then to 2100 as a spreadsheet, MATLAB or the
    /// Julian calendar counts them.
    /// </summary>
    public static double? EpochOfDayNumber(double stamp) =>
        new double?[] { 25_569, 719_529, 2_440_587.5 }.FirstOrDefault(epoch => stamp - epoch is >= 0 and < 47_482);

    /// <summary>The unit that puts this step between 2.5 Hz and 2.5 kHz, where body-worn sensors run.</summary>
    /// <param name="step">From one stamp to the next.</param>
    /// <param name="stamp">
    /// One of them. If it could number a day, and in seconds the rate would be absurd, it does.
    /// </param>
    public static double OfStep(double step, double stamp) =>
        step * DayS < 2 && EpochOfDayNumber(stamp) is not null
            ? DayS
            : All.FirstOrDefault(unit => step * unit < 0.4, All[^1]);

    public static string Name(double unitS) =>
        unitS switch
        {
            DayS => "days",
            1 => "seconds",
            1e-3 => "milliseconds",
            1e-6 => "microseconds",
            1e-9 => "nanoseconds",
            _ => FormattableString.Invariant($"steps of {unitS:G6} s"),
        };
}
