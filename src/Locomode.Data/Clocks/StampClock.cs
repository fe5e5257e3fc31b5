using Locomode.Data.Tables;

namespace Locomode.Data.Clocks;

/// <summary>Turns one column's stamps into seconds, carrying on past the point where a counter wraps.</summary>
internal sealed class StampClock(int column, double unitS, NumberParser numbers)
{
    private static readonly double[] CounterSizes = [1 << 8, 1 << 16, 1 << 24, 1L << 32];

    // Dividing by 1000 gives the double nearest to the decimal; multiplying by 0.001 need not.
    private readonly double _unitsPerS = unitS < 1 ? Math.Round(1 / unitS, 6) : 1 / unitS;
    private double _last = double.NaN;
    private double _carried;

    public int Column { get; } = column;

    public double UnitS { get; } = unitS;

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

        _last = stamp;
        timeS = (stamp + _carried) / (isNumber ? _unitsPerS : 1);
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
