namespace Locomode.Guarding;

/// <summary>
/// Tells an insole that has died from one in swing, though both read nothing. A foot takes some samples to unload,
/// and comes down again about as soon as it has in the wearer's last strides, or as its stance suggests.
/// </summary>
internal sealed class UnloadingCheck(GuardLimits limits, UnloadingLimits unloading)
{
    // A foot can come near its rest values at once, but the last of its load leaves slowly.
    public const float EmptyDeviations = 0.05f;

    public const float SwingMargin = 1.25f;
    public const float SwingMemoryS = 10;
    public const float ShortestStanceS = 0.2f;
    public const float BriskStanceS = 0.5f;

    private float _load;
    private float _heldS;
    private float _longestSwingS;
    private float _loadedS;
    private float _stanceS;
    private bool _vanished;

    /// <summary>How far the load fell if the last sample had none, in deviations a period; otherwise 0.</summary>
    public float Fall { get; private set; }

    public void Reset()
    {
        _load = 0;
        _heldS = 0;
        _longestSwingS = 0;
        _vanished = false;

        // The stance before a recording's first swing may have been of any length.
        _loadedS = limits.RestingAfterS;
        _stanceS = _loadedS;
    }

    /// <summary>For a sample that is not checked: the foot may lift unseen, so the next one shows no fall.</summary>
    public void Skip() => _load = 0;

    /// <param name="stepS">The time since the last sample.</param>
    /// <param name="heldS">How long every channel has held its value.</param>
    /// <param name="sample">The sample, with nothing missing.</param>
    public Fault Check(float stepS, float heldS, ReadOnlySpan<float> sample)
    {
        float load = Load(sample);
        bool resting = load <= GuardLimits.RestDeviations;
        bool wasResting = _load <= GuardLimits.RestDeviations;
        float periods = Math.Max(1, (_heldS + stepS) / unloading.PeriodS);
        Fall = load <= EmptyDeviations ? Math.Max(0, _load - load) / periods : 0;
        _vanished = resting && (_vanished || Fall > unloading.SteepestDeviations);

        // A hold that has just ended was a swing, unless it was longer than any can be.
        bool endsSwing = wasResting && heldS == 0 && _heldS <= limits.RestingAfterS;
        float fadedS = _longestSwingS * Math.Max(0, 1 - (stepS / SwingMemoryS));
        _longestSwingS = Math.Max(fadedS < 1e-6f ? 0 : fadedS, endsSwing ? _heldS : 0);
        TimeStance(stepS, resting, wasResting);
        _load = load;
        _heldS = heldS;
        if (_vanished)
        {
            return new Fault(FaultKind.Unloaded);
        }

        float expectedS = Math.Max(SwingMargin * _longestSwingS, unloading.SwingPerStance * (_stanceS - BriskStanceS));
        return resting && heldS > Math.Max(unloading.StillAfterS, expectedS) ? new Fault(FaultKind.Frozen) : default;
    }

    // A cell that flickers in swing is no stance.
    private void TimeStance(float stepS, bool resting, bool wasResting)
    {
        if (!resting)
        {
            _loadedS += stepS;
        }
        else if (!wasResting)
        {
            _stanceS = _loadedS > ShortestStanceS ? _loadedS : _stanceS;
            _loadedS = 0;
        }
    }

    // The furthest that any channel is from its rest value, in its deviations.
    private float Load(ReadOnlySpan<float> sample)
    {
        float load = 0;
        for (int channel = 0; channel < sample.Length; channel++)
        {
            if (limits.Deviation[channel] > 0)
            {
                load = Math.Max(load, Math.Abs(sample[channel] - limits.Rest[channel]) / limits.Deviation[channel]);
            }
        }

        return load;
    }
}
