namespace Locomode.Guarding;

/// <summary>
/// Finds sensors that have stopped. One channel is suspect while it holds a value other than its rest value and
/// another channel shows movement, so an encoder on a seated person is not. Suspicion fades slowly, so the repeated
/// plateaus of a clipped channel add up. All channels holding their values at once is judged by time alone.
/// </summary>
internal sealed class StuckCheck(GuardLimits limits)
{
    // Shorter holds are ordinary: a slow sensor polled fast repeats each value.
    public const float ShortestHoldS = 0.045f;
    public const float FadeS = 2;

    // Movement is a channel this many of its deviations away from where it has lately been.
    public const float MovementDeviations = 0.5f;
    public const float LatelyS = 0.25f;
    public const float JumpDeviations = 0.3f;

    // Suspicion stops at this multiple of the limit, so that a mended sensor is soon trusted again.
    public const float Ceiling = 1.2f;

    private readonly float[] _restWithin = limits.RestWithin();
    private readonly float[] _previous = new float[limits.Mean.Length];
    private readonly float[] _lately = new float[limits.Mean.Length];
    private readonly float[] _heldS = new float[limits.Mean.Length];
    private readonly float[] _suspectS = new float[limits.Mean.Length];
    private readonly RepeatCheck _repeats = new();
    private float _movingForS;
    private bool _started;

    public ReadOnlySpan<float> SuspectS => _suspectS;

    /// <summary>How long every channel has held its value.</summary>
    public float AllHeldS { get; private set; }

    /// <summary>The same, or how long a few samples have gone round if that is longer; 0 at the rest values.</summary>
    public float FrozenS => AllResting ? 0 : Math.Max(AllHeldS, _repeats.RepeatedS);

    /// <summary>Whether every channel is at its rest value.</summary>
    public bool AllResting { get; private set; }

    public void Reset()
    {
        Array.Clear(_heldS);
        Array.Clear(_suspectS);
        _repeats.Reset();
        _movingForS = 0;
        _started = false;
    }

    public Fault Check(float stepS, ReadOnlySpan<float> sample)
    {
        if (!_started)
        {
            sample.CopyTo(_previous);
            sample.CopyTo(_lately);
            _started = true;
        }

        PassOverJumps(sample);
        TrackHolds(stepS, sample);
        _repeats.Take(stepS, sample);
        Fault fault = default;
        float kept = Math.Max(0, 1 - (stepS / FadeS));
        for (int channel = 0; channel < sample.Length; channel++)
        {
            bool suspect = _heldS[channel] > ShortestHoldS && !IsResting(channel, sample[channel]);
            if (!suspect && _suspectS[channel] == 0)
            {
                continue;
            }

            float limitS = limits.StuckAfterS[channel];
            float suspectS = _suspectS[channel];
            suspectS = suspect && _movingForS > 0 ? Math.Min(suspectS + stepS, Ceiling * limitS) : suspectS * kept;

            // Left to fade, it would end among the denormal numbers, which are slow.
            _suspectS[channel] = suspectS < 1e-6f ? 0 : suspectS;
            if (suspectS > limitS)
            {
                fault = new Fault(FaultKind.Stuck, channel);
            }
        }

        bool frozen = AllResting ? AllHeldS > limits.RestingAfterS : FrozenS > limits.FrozenAfterS;
        return frozen ? new Fault(FaultKind.Frozen) : fault;
    }

    private bool IsResting(int channel, float value) => Math.Abs(value - limits.Rest[channel]) <= _restWithin[channel];

    // A wrap or a change of sign is no movement, so where the channel has lately been jumps with it.
    private void PassOverJumps(ReadOnlySpan<float> sample)
    {
        for (int channel = 0; channel < limits.Jumps.Length; channel++)
        {
            float change = sample[channel] - _previous[channel];
            if (limits.Jumps[channel] > 0 && Math.Abs(change) > JumpDeviations * limits.Deviation[channel])
            {
                _lately[channel] += change;
            }
        }
    }

    private void TrackHolds(float stepS, ReadOnlySpan<float> sample)
    {
        float share = Math.Min(1, stepS / LatelyS);
        float[] deviations = limits.Deviation;
        float allHeldS = float.MaxValue;
        bool allResting = true;
        bool moving = false;
        for (int channel = 0; channel < sample.Length; channel++)
        {
            if (deviations[channel] == 0)
            {
                continue;
            }

            // Which channels move is close to random, so a branch on it would often be guessed wrong.
            float value = sample[channel];
            bool held = value == _previous[channel];
            float away = value - _lately[channel];
            moving |= !held & (Math.Abs(away) > MovementDeviations * deviations[channel]);
            float heldS = held ? _heldS[channel] + stepS : 0;
            _heldS[channel] = heldS;
            _previous[channel] = value;
            _lately[channel] += share * away;
            allHeldS = float.MinNative(allHeldS, heldS);
            allResting = allResting && IsResting(channel, value);
        }

        _movingForS = moving ? LatelyS : Math.Max(0, _movingForS - stepS);
        AllHeldS = allHeldS;
        AllResting = allResting;
    }
}
