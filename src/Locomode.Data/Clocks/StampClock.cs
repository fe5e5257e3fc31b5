using Locomode.Data.Columns;

namespace Locomode.Data.Clocks;

/// <summary>Turns one column's stamps into seconds, carrying on past the point where a counter wraps.</summary>
/// <param name="column">Where the stamps are.</param>
/// <param name="unitS">Null for a live source that has sent one row so far: its first step then decides.</param>
/// <param name="numbers">The file's way of writing numbers.</param>
internal sealed class StampClock(int column, double? unitS, NumberParser numbers)
{
    private static readonly double[] CounterSizes = [1 << 8, 1 << 16, 1 << 24, 1L << 32];

    private double? _unitS = unitS;
    private double _last = double.NaN;
    private double _carried;

    public int Column { get; } = column;

    public double UnitS => _unitS ?? 1;

    public int Wraps { get; private set; }

    /// <summary>The times of a table's first rows. It leaves this clock as it was.</summary>
    public double[] HeadTimesS(TableLayout layout)
    {
        var fresh = new StampClock(Column, _unitS, numbers);
        return
        [
            .. layout
                .Values(Column)
                .Select(cell => fresh.TryRead(cell, out double timeS) ? timeS : double.NaN)
                .Where(double.IsFinite),
        ];
    }

    /// <summary>Reads the stamp in a table's current row.</summary>
    public bool TryRead(Table table, out double timeS) =>
        table.Layout.ClockParts is { } parts && parts.Columns[0] == Column
            ? TryTake(parts.Read(table), true, 0, out timeS)
        : table.TryNumber(Column, out double stamp) ? TryTake(stamp, true, 0, out timeS)
        : TryRead(table.Cell(Column), out timeS);

    public bool TryRead(ReadOnlySpan<char> cell, out double timeS)
    {
        timeS = double.NaN;
        return numbers.TryParse(cell, out double stamp)
            ? TryTake(stamp, true, 0, out timeS)
            : TextStamp.TryParse(cell, out stamp, out double wrap) && TryTake(stamp, false, wrap, out timeS);
    }

    private bool TryTake(double stamp, bool isNumber, double wrap, out double timeS)
    {
        timeS = double.NaN;
        if (!(Math.Abs(stamp) < 1e20))
        {
            return false;
        }

        if (stamp < _last)
        {
            Unwrap(stamp, isNumber ? CounterSize(stamp) : wrap);
        }

        _unitS ??= stamp > _last ? TimeUnit.OfStep(stamp - _last, stamp) : null;
        _last = stamp;

        timeS = isNumber ? Seconds(stamp + _carried) : stamp + _carried;
        return true;
    }

    private double Seconds(double stamp) =>
        UnitS switch
        {
            // As Unix time. A day's number holds no finer a time than this.
            TimeUnit.DayS => Math.Round((stamp - (TimeUnit.EpochOfDayNumber(stamp) ?? 0)) * UnitS, 5),
            >= 1 => stamp * UnitS,

            // Dividing by 1000 gives the double nearest to the decimal; multiplying by 0.001 need not.
            _ => stamp / Math.Round(1 / UnitS, 6),
        };

    private double CounterSize(double stamp)
    {
        // An 8-bit counter counts packets; a clock in seconds that falls from 255 to 0 has been restarted.
        bool whole = double.IsInteger(stamp) && double.IsInteger(_last) && UnitS < 1;
        double last = _last;
        return whole ? CounterSizes.FirstOrDefault(size => last - stamp < size && last < size) : 0;
    }

    private void Unwrap(double stamp, double size)
    {
        if (size > 0 && stamp + size - _last < size / 8)
        {
            _carried += size;
            Wraps++;
        }
    }
}
