using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;

namespace Locomode.Data.Clocks;

/// <summary>Where a table's times come from: a column of stamps, or the row's number and a rate.</summary>
internal sealed record Timing(StampClock? Clock, double? RateHz, string Reason, ReadWarning? Warning = null)
{
    // No worn sensor runs this fast, and seconds that are read as milliseconds do.
    private const double UnlikelyRateHz = 20_000;

    /// <summary>What was taken for granted about a whole data set, to be said once.</summary>
    public string? Assumption { get; private init; }

    public static Timing Choose(Table table, ColumnRoles roles, ReadPlan plan)
    {
        var numbers = table.Numbers;
        var layout = table.Layout;
        if (roles.Time is int column)
        {
            // Several sensors' stamps in one column are evenly spaced only within each sensor.
            string[][] rows = roles.Sensor is int sensor
                ? [.. layout.Rows.Where(row => row[sensor] == layout.Rows[0][sensor])]
                : layout.Rows;
            return FromColumn(layout with { Rows = rows }, table.Name, column, plan, numbers);
        }

        var assumed = plan.Facts.KnownSet?.Rate;
        double? knownHz = plan.Choices.RateHz ?? layout.StatedRate?.Hz;
        double rateHz = knownHz ?? assumed?.Hz ?? plan.Needs.CountingRateHz ?? throw Untimed(table, roles);
        string origin = layout.StatedRate?.Origin ?? "its data set";
        origin = plan.Choices.RateHz is null ? origin : "the rate given";
        string source = FormattableString.Invariant($"{rateHz:G6} Hz, from {origin}");
        Timing timing = roles.PacketCounter is int counter
            ? new(new StampClock(counter, 1 / rateHz, numbers), rateHz, $"'{layout.Names[counter]}' at {source}")
            : new(null, rateHz, $"rows at {source}");
        string assumption = FormattableString.Invariant(
            $"the rate is taken as {rateHz} Hz, as {assumed?.Ground}; --rate changes it"
        );
        return knownHz is null && assumed is not null ? timing with { Assumption = assumption } : timing;
    }

    /// <summary>Whether the rows so far settle the unit, so that a live source need not wait for another.</summary>
    public static bool IsSettled(TableLayout layout, int column, ReadChoices choices)
    {
        double[] stamps = Stamps(layout, column, new NumberParser(choices.DecimalMark));

        // Stamps that repeat from the start may be those of bursts, which take some rows to measure.
        if (stamps is [var first, var second, ..] && first == second && stamps.Length < ArrivalClock.TellingRows)
        {
            return false;
        }

        // With no header the first line may have lost the start of its stamp, which a few more rows outvote.
        if (stamps.Distinct().Count() > (layout.HasHeader ? 1 : 3))
        {
            return true;
        }

        bool evident = stamps.Length == 0 || stamps[0] == 0 || !double.IsInteger(stamps[0]);
        return stamps.Length < 2
            && choices.RateHz is null
            && layout.StatedRate is null
            && (evident || StatedUnit(layout, column, choices) is not null);
    }

    public static Timing FromColumn(TableLayout layout, string source, int column, ReadPlan plan, NumberParser numbers)
    {
        string name = layout.Names[column];
        double[] stamps = Stamps(layout, column, numbers);
        double? step = 1 / SampleRate.Of(stamps);
        bool isText = IsText(layout, column);
        double? statedS = isText ? 1 : StatedUnit(layout, column, plan.Choices);
        double? byRateS = statedS is null ? UnitByRate(layout, stamps) : null;
        var clock = ClockOf(layout, column, plan.Choices, numbers);
        var arrivals = ArrivalClock.For(clock.HeadTimesS(layout));
        double? stampRateHz = 1 / (arrivals?.PeriodS ?? step * clock.UnitS);

        // Whole seconds or tenths are a coarse clock. Finer stamps that repeat are those of long bursts.
        bool coarse =
            IsCoarse(stamps, clock.UnitS)
            && (arrivals is null || stamps.All(stamp => Math.Abs(Math.IEEERemainder(stamp * clock.UnitS, 0.1)) < 1e-5));
        bool disagrees = !plan.Needs.RateYieldsToClock && Math.Abs((stampRateHz / plan.Choices.RateHz ?? 1) - 1) > 0.05;
        if (plan.Choices.RateHz is double rateHz && (coarse || disagrees))
        {
            string reason = FormattableString.Invariant($"rows at {rateHz:G6} Hz, from the rate given");
            var unused = new ReadWarning($"column '{name}' disagrees with the rate given, and is not used");
            return new Timing(null, rateHz, reason, unused);
        }

        if (coarse)
        {
            throw new InputException(
                $"{source}, column '{name}': most rows repeat the time before, so it cannot place them. "
                    + "Give --rate HZ, or name a finer clock with --time."
            );
        }

        // Steps of exactly 1 are milliseconds at 1 kHz or a count of samples; nothing in the file says which.
        if ((statedS ?? byRateS ?? plan.Choices.RateHz) is null && step == 1 && TimeUnit.OfUnixTime(stamps[0]) is null)
        {
            throw new InputException(
                $"{source}, column '{name}': it rises by 1 a row and states no unit. "
                    + "Give --rate HZ if it counts samples, or --time-unit ms."
            );
        }

        string why =
            statedS is not null ? ""
            : byRateS is null ? ", going by its values"
            : ", going by the stated rate";
        string? warning =
            layout.StatedRate is var (statedHz, origin)
            && stamps.Length > 20
            && Math.Abs((stampRateHz / statedHz ?? 1) - 1) > 0.1
                ? FormattableString.Invariant(
                    $"'{name}' gives {stampRateHz:G4} Hz and is used, but the rate from {origin} is {statedHz:G6} Hz"
                ) + "; --rate or --time-unit settles it"
                : null;
        if (plan.Choices.TimeUnitS is null && stampRateHz >= UnlikelyRateHz && stamps.Length > 20)
        {
            warning ??= FormattableString.Invariant(
                $"'{name}' in {TimeUnit.Name(clock.UnitS)} gives {stampRateHz:F0} Hz; if that is wrong, give --time-unit"
            );
        }

        return new Timing(
            clock,
            null,
            $"'{name}' in {(isText ? "dates or times of day" : TimeUnit.Name(clock.UnitS))}{why}",
            warning is null ? null : new(warning, WarningCause.DoubtfulRate)
        );
    }

    /// <summary>A column's clock, in the unit that is stated or else is likeliest.</summary>
    public static StampClock ClockOf(TableLayout layout, int column, ReadChoices choices, NumberParser numbers)
    {
        double[] stamps = Stamps(layout, column, numbers);
        double? unitS = IsText(layout, column) ? 1 : StatedUnit(layout, column, choices);
        return new StampClock(
            column,
            unitS ?? UnitByRate(layout, stamps) ?? Unstated(stamps, 1 / SampleRate.Of(stamps), choices.RateHz),
            numbers
        );
    }

    private static bool IsText(TableLayout layout, int column) =>
        layout.Values(column).Any(cell => TextStamp.TryParse(cell, out _, out _));

    // The unit that makes whole stamps agree with the file's own rate: a decimal one, a watch crystal's, or a sample.
    private static double? UnitByRate(TableLayout layout, double[] stamps)
    {
        if (
            layout.StatedRate is not var (rateHz, _)
            || !stamps.All(double.IsInteger)
            || rateHz / SampleRate.Of(stamps) is not double perS
        )
        {
            return null;
        }

        double[] usual = [1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1024, 32_768, rateHz];
        double nearest = usual.MinBy(ticks => Math.Abs(Math.Log(ticks / perS)));
        return Math.Abs((nearest / perS) - 1) < 0.05 ? 1 / nearest : null;
    }

    // A short table with no times may be a list of the participants, which in a folder is only a stray.
    private static InputException Untimed(Table table, ColumnRoles roles)
    {
        var layout = table.Layout;
        var (place, problem) = roles.UnreadableClock is int column
            ? (
                $"{table.Name}, column '{layout.Names[column]}'",
                $"'{layout.Values(column)[0]}' is not a time that can be read. "
                    + "Write times as seconds or as 2024-01-02 10:00:00.125, or give --rate HZ."
            )
            : (table.Name, "it has no time column and states no rate. Give --rate HZ, or name the column with --time.");
        return layout.Rows.Length < 100
            ? new NotARecordingException(place, problem)
            : new InputException($"{place}: {problem}");
    }

    // Most rows repeat the stamp before, and the stamps that differ are too far apart for the guard to bridge.
    private static bool IsCoarse(double[] stamps, double unitS)
    {
        double[] distinct = [.. stamps.Distinct()];
        return stamps.Length > 20 && 2 * distinct.Length < stamps.Length && !(SampleRate.Of(distinct) / unitS >= 10);
    }

    private static double? Unstated(double[] stamps, double? step, double? rateHz)
    {
        if (step is not double known)
        {
            return stamps.Length == 0 ? null : TimeUnit.OfUnixTime(stamps[0]);
        }

        // A microsecond counter can pass through the range of Unix seconds, so the step must agree.
        double? unixS = TimeUnit.OfUnixTime(stamps[0]);
        if (known * unixS <= 1)
        {
            return unixS;
        }

        return known == 1 && rateHz is double rate ? 1 / rate : TimeUnit.OfStep(known, stamps[0]);
    }

    private static double? StatedUnit(TableLayout layout, int column, ReadChoices choices) =>
        choices.TimeUnitS ?? TimeUnit.Stated($"{layout.Names[column]} {layout.Units[column]}");

    private static double[] Stamps(TableLayout layout, int column, NumberParser numbers) =>
        new StampClock(column, 1, numbers).HeadTimesS(layout);
}
