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

    public bool TryRead(ReadOnlySpan<char> cell, out double timeS)
    {
        timeS = double.NaN;
        double wrap = 0;
        bool isNumber = numbers.TryParse(cell, out double stamp);
        if (isNumber ? !(Math.Abs(stamp) < 1e20) : !TextStamp.TryParse(cell, out stamp, out wrap))
        {
            return false;
        }

        if (stamp < _last)
        {
            Unwrap(stamp, isNumber ? CounterSize(stamp) : wrap);
        }

        _unitS ??= stamp > _last ? TimeUnit.OfStep(stamp - _last) : null;
        _last = stamp;

        // Dividing by 1000 gives the double nearest to the decimal; multiplying by 0.001 need not.
        timeS = (stamp + _carried) / (isNumber && UnitS != 1 ? Math.Round(1 / UnitS, 6) : 1);
        return true;
    }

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
