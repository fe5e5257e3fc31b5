namespace Locomode.Decoding;

/// <summary>
/// Turns estimates of the cycle into one that is continuous through the wrap and never runs backwards. It goes on at
/// the stride rate and is drawn towards the latest estimate; where that lies behind, it waits.
/// </summary>
/// <param name="pullS">About how long it takes to catch up with an estimate.</param>
internal sealed class CycleFollower(float pullS)
{
    public const float RateMemoryS = 0.2f;

    /// <summary>A longer time since the last sample counts as this, and the estimate makes up the rest.</summary>
    public const float LongestStepS = 0.1f;

    private float _estimate;
    private float _estimatedRateHz;
    private bool _isFresh;
    private bool _started;

    public float Cycle { get; private set; }

    public float RateHz { get; private set; }

    /// <summary>Which quarter of the stride the latest estimate is in.</summary>
    public int Quarter => (int)(4 * _estimate) % 4;

    public void Reset() => _started = false;

    public void Take(float estimate, float rateHz)
    {
        _estimate = estimate - MathF.Floor(estimate);
        _estimatedRateHz = rateHz;
        _isFresh = true;
    }

    /// <param name="stepS">The time since the last step.</param>
    /// <param name="holds">Whether no stride is under way.</param>
    public void Step(float stepS, bool holds)
    {
        if (!_started)
        {
            Cycle = Math.Min(_estimate, CycleTracker.HighestCycle);
            RateHz = _estimatedRateHz;
            _started = true;
            _isFresh = false;
            return;
        }

        RateHz += Math.Min(1, stepS / RateMemoryS) * (_estimatedRateHz - RateHz);
        float advance = RateHz * stepS;
        _estimate += _isFresh ? 0 : advance;
        _isFresh = false;
        float ahead = _estimate - Cycle - advance;
        ahead -= MathF.Floor(ahead + 0.5f);
        float moved = Cycle + (holds ? 0 : Math.Max(0, advance + (Math.Min(1, stepS / pullS) * ahead)));
        Cycle = Math.Min(moved - MathF.Floor(moved), CycleTracker.HighestCycle);
    }
}
