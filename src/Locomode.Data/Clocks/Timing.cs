using System.Globalization;
using System.Text.RegularExpressions;
using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Formats.Text;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;
using Locomode.Storage;

namespace Locomode.Data.Clocks;

/// <summary>Where a table's times come from: a column of stamps, or the row's number and a rate.</summary>
internal sealed partial record Timing(StampClock? Clock, double? RateHz, string Reason, string? Warning = null)
{
    public static Timing Choose(TableReader table, ColumnRoles roles, ReadOptions options, NumberParser numbers)
    {
        var layout = table.Layout;
        if (roles.Time is int column)
        {
            // Several sensors' stamps in one column are evenly spaced only within each sensor.
            string[][] rows = roles.Sensor is int sensor
                ? [.. layout.Rows.Where(row => row[sensor] == layout.Rows[0][sensor])]
                : layout.Rows;
            return FromColumn(layout with { Rows = rows }, table.Name, column, options, numbers);
        }

        double rateHz = options.RateHz ?? RateInPreamble(layout) ?? options.AssumedRateHz ?? throw Untimed(table);
        string origin = rateHz == options.AssumedRateHz ? "its data set" : "the lines above the table";
        origin = options.RateHz is null ? origin : "the rate given";
        string source = FormattableString.Invariant($"{rateHz:G6} Hz, from {origin}");
        return roles.PacketCounter is int counter
            ? new(new StampClock(counter, 1 / rateHz, numbers), rateHz, $"'{layout.Names[counter]}' at {source}")
            : new(null, rateHz, $"rows at {source}");
    }

    /// <summary>Whether the rows so far settle the unit, so that a live source need not wait for another.</summary>
    public static bool IsSettled(TableLayout layout, int column, ReadOptions options)
    {
        double[] stamps = Stamps(layout, column, new NumberParser(options.DecimalMark));

        // With no header the first line may have lost the start of its stamp, which a few more rows outvote.
        if (stamps.Distinct().Count() > (layout.HasHeader ? 1 : 3))
        {
            return true;
        }

        bool evident = stamps.Length == 0 || stamps[0] == 0 || !double.IsInteger(stamps[0]);
        return stamps.Length < 2
            && options.RateHz is null
            && (evident || StatedUnit(layout, column, options) is not null);
    }

    public static Timing FromColumn(
        TableLayout layout,
        string source,
        int column,
        ReadOptions options,
        NumberParser numbers
    )
    {
        string name = layout.Names[column];
        double[] stamps = Stamps(layout, column, numbers);
        double? step = 1 / SampleRate.Of(stamps);
        bool isText = layout.Values(column).Any(cell => TextStamp.TryParse(cell, out _, out _));
        double? statedS = isText ? 1 : StatedUnit(layout, column, options);
        double? unitS = statedS ?? Unstated(stamps, step, options.RateHz);
        var clock = new StampClock(column, unitS, numbers);
        double? stampRateHz = 1 / (step * clock.UnitS);
        bool coarse = IsCoarse(stamps, clock.UnitS);
        bool disagrees = !options.RateYieldsToClock && Math.Abs((stampRateHz / options.RateHz ?? 1) - 1) > 0.05;
        if (options.RateHz is double rateHz && (coarse || disagrees))
        {
            string reason = FormattableString.Invariant($"rows at {rateHz:G6} Hz, from the rate given");
            return new Timing(null, rateHz, reason, $"column '{name}' disagrees with the rate given, and is not used");
        }

        if (coarse)
        {
            throw new InputException(
                $"{source}, column '{name}': most rows repeat the time before, so it cannot place them. "
                    + "Give --rate HZ, or name a finer clock with --time."
            );
        }

        // Steps of exactly 1 are milliseconds at 1 kHz or a count of samples; nothing in the file says which.
        if (statedS is null && options.RateHz is null && step == 1 && TimeUnit.OfUnixTime(stamps[0]) is null)
        {
            throw new InputException(
                $"{source}, column '{name}': it rises by 1 a row and states no unit. "
                    + "Give --rate HZ if it counts samples, or --time-unit ms."
            );
        }

        string why = statedS is null ? ", going by its values" : "";
        return new Timing(
            clock,
            null,
            $"'{name}' in {(isText ? "dates or times of day" : TimeUnit.Name(clock.UnitS))}{why}"
        );
    }

    // A short table with no times may be a list of the participants, which in a folder is only a stray.
    private static InputException Untimed(TableReader table)
    {
        string message =
            $"{table.Name}: it has no time column and states no rate. Give --rate HZ, or name the column with --time.";
        return table.Layout.Rows.Length < 100 ? new NotARecordingException(message) : new InputException(message);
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

        return known == 1 && rateHz is double rate ? 1 / rate : TimeUnit.OfStep(known);
    }

    private static double? StatedUnit(TableLayout layout, int column, ReadOptions options) =>
        options.TimeUnitS ?? TimeUnit.Stated($"{layout.Names[column]} {layout.Units[column]}");

    private static double[] Stamps(TableLayout layout, int column, NumberParser numbers)
    {
        var raw = new StampClock(column, 1, numbers);
        return
        [
            .. layout
                .Values(column)
                .Select(cell => raw.TryRead(cell, out double stamp) ? stamp : double.NaN)
                .Where(double.IsFinite),
        ];
    }

    private static double? RateInPreamble(TableLayout layout)
    {
        double[] rates =
        [
            .. layout
                .Preamble.Select(line => StatedRate().Match(line))
                .Where(match => match.Success)
                .Select(match =>
                    double.Parse(match.Groups["rate"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                )
                .Distinct(),
        ];
        return rates is [>= ModelParts.LowestRateHz and <= ModelParts.HighestRateHz] ? rates[0] : null;
    }

    [GeneratedRegex(
        @"(\b(sampl\w*|update|output|data|frame|scan\w*)[ _]?(rate|freq\w*)|^\W*(rate|frequency|fs))"
            + @"(\W*hz)?[^\w.]+(?<rate>[0-9]+([.,][0-9]+)?(e[-+]?[0-9]+)?)(?![0-9.]*\s*khz)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex StatedRate();
}
