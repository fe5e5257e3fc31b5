namespace Locomode.Guarding;

/// <summary>
/// Finds a clock that has stopped, crawls or runs backwards. Every other limit of the guard is measured in that clock's
/// time, so this one counts samples. Coarse stamps and bursts hold the time for a while, but never for as many samples
/// as fit in two gaps at the rate that this stream has shown.
/// </summary>
/// <param name="gapS">The longest time between samples that is not a gap.</param>
internal sealed class ClockCheck(double gapS)
{
    /// <summary>
    /// No sensor on a body is sampled faster, so a clock that gains less for each sample is crawling.
    /// </summary>
    public const double ShortestPeriodS = 1 / 50_000.0;

    private const double MostHeldGaps = 2;
    private const double RateMemoryGaps = 10;

    // A slow stream may still give a stamp twice. The second limit serves until the rate is known, in the warm-up.
    private const int FewestHeldSamples = 4;
    private const int MostHeldSamplesAtFirst = 256;

    private double _reachedS;
    private int _held;
    private double _backlog;
    private double _recentSamples;
    private double _recentS;

    /// <summary>Samples a second, lately; NaN until the clock has run for a gap's length.</summary>
    public double RateHz => _recentS >= gapS ? _recentSamples / _recentS : double.NaN;

    private double MostHeld =>
        _recentS >= gapS ? Math.Max(FewestHeldSamples, MostHeldGaps * gapS * RateHz) : MostHeldSamplesAtFirst;

    public void Reset()
    {
        _recentSamples = 0;
        _recentS = 0;
    }

    /// <summary>
    /// Takes a stream's first stamp, or one after a jump. The samples that a radio held back may all come with it.
    /// </summary>
    public void StartAt(double timeS, double skippedS)
    {
        _reachedS = timeS;
        _held = 0;
        _backlog = _recentS >= gapS ? Math.Clamp(skippedS, 0, Guard.RestartAfterS) * RateHz : 0;
    }

    /// <summary>Takes the next stamp. Returns whether the clock is still running.</summary>
    public bool Runs(double timeS)
    {
        bool wasRunning = _held <= MostHeld + _backlog;
        _held += wasRunning ? 1 : 0;
        double gainedS = timeS - _reachedS;
        if (gainedS < _held * ShortestPeriodS)
        {
            // A clock that has counted down need not make all of that up once it turns.
            _reachedS = Math.Min(_reachedS, timeS + gapS);
            return _held <= MostHeld + _backlog;
        }

        if (_backlog == 0)
        {
            double kept = Math.Max(0, 1 - (gainedS / (RateMemoryGaps * gapS)));
            _recentSamples = (kept * _recentSamples) + _held;
            _recentS = (kept * _recentS) + gainedS;
        }

        StartAt(timeS, skippedS: 0);
        return true;
    }
}
