namespace Locomode;

/// <summary>
/// Turns samples at any rate into ticks at the model's rate, without looking ahead. A tick is the time-weighted mean
/// of the samples since the tick before, which cancels what would alias onto slow movement. Samples at the model's
/// own rate pass through unchanged, and slower ones are joined by straight lines.
/// </summary>
internal sealed class ModelClock(int channels, double rateHz)
{
    /// <summary>
    /// A sample stamped this share of a period early still completes its tick; otherwise rounded stamps would cost a
    /// whole period. It is no simple fraction, so that no common pair of rates lands exactly on it.
    /// </summary>
    public const double EarlyShare = 0.27;

    private readonly double _periodS = 1 / rateHz;
    private readonly float[] _sum = new float[channels];
    private readonly float[] _tick = new float[channels];
    private float[] _previous = new float[channels];
    private float[] _current = new float[channels];
    private double _originS;
    private double _previousS;
    private double _currentS;
    private double _summedUntilS;
    private double _weight;
    private long _ticks;

    /// <summary>The tick that the last successful <see cref="Advance"/> completed.</summary>
    public ReadOnlySpan<float> Tick => _tick;

    /// <summary>Starts counting from this sample, which is itself the first tick.</summary>
    public void Start(double timeS, ReadOnlySpan<float> sample)
    {
        sample.CopyTo(_current);
        Array.Clear(_sum);
        _originS = timeS;
        _previousS = 0;
        _currentS = 0;
        _summedUntilS = 0;
        _weight = 0;
        _ticks = 0;
    }

    /// <summary>Takes the next sample. Call <see cref="Advance"/> until it is false before giving another.</summary>
    public void Push(double timeS, ReadOnlySpan<float> sample)
    {
        (_previous, _current) = (_current, _previous);
        sample.CopyTo(_current);
        _previousS = _currentS;
        _currentS = Math.Max(_currentS, timeS - _originS);
    }

    /// <summary>Completes the next tick, if the samples so far reach it.</summary>
    public bool Advance()
    {
        if (_ticks == 0)
        {
            _current.CopyTo(_tick, 0);
            _ticks = 1;
            return true;
        }

        double stepS = _currentS - _previousS;
        double dueS = _ticks * _periodS;
        SumUntil(Math.Min(dueS, _currentS), stepS);
        if (_weight <= 0 || _currentS < dueS - (EarlyShare * Math.Min(stepS, _periodS)))
        {
            return false;
        }

        float scale = (float)(1 / _weight);
        var (tick, sum) = (_tick, _sum);
        for (int channel = 0; channel < tick.Length; channel++)
        {
            tick[channel] = sum[channel] * scale;
            sum[channel] = 0;
        }

        _weight = 0;
        _ticks++;
        return true;
    }

    private void SumUntil(double untilS, double stepS)
    {
        if (untilS <= _summedUntilS)
        {
            return;
        }

        float weight = (float)((untilS - _summedUntilS) / _periodS);
        float back = (float)((_currentS - untilS) / stepS);
        var (previous, current, sum) = (_previous, _current, _sum);
        for (int channel = 0; channel < sum.Length; channel++)
        {
            float value = current[channel] + (back * (previous[channel] - current[channel]));
            sum[channel] += weight * value;
        }

        _weight += weight;
        _summedUntilS = untilS;
    }
}
