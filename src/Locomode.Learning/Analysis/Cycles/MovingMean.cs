namespace Locomode.Learning.Analysis.Cycles;

/// <summary>Means of a series over windows of any length, each in constant time.</summary>
internal sealed class MovingMean
{
    private readonly double[] _sums;

    public MovingMean(int count, Func<int, double> valueAt)
    {
        _sums = new double[count + 1];
        for (int at = 0; at < count; at++)
        {
            _sums[at + 1] = _sums[at] + valueAt(at);
        }
    }

    /// <summary>Near an end the window is moved inwards and not cut, so that it still holds a whole stride.</summary>
    public double Around(double place, double length)
    {
        int count = _sums.Length - 1;
        length = Math.Min(length, count);
        double start = Math.Clamp(place + 0.5 - (length / 2), 0, count - length);
        return (SumUpTo(start + length) - SumUpTo(start)) / length;
    }

    private double SumUpTo(double place)
    {
        int before = Math.Min((int)place, _sums.Length - 2);
        return double.Lerp(_sums[before], _sums[before + 1], place - before);
    }
}
