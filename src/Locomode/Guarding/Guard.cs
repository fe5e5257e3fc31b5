namespace Locomode.Guarding;

/// <summary>Decides whether each sample can be trusted, and bridges values that go missing for a moment.</summary>
internal sealed class Guard(GuardLimits limits)
{
    /// <summary>
    /// After a longer break than this, what the wearer was doing says little about what they are doing.
    /// </summary>
    public const double RestartAfterS = 1;

    /// <summary>Keeps a break of exactly that length from depending on how its stamps were rounded.</summary>
    public const double SlackS = 1e-4;

    private readonly float[] _sample = new float[limits.Mean.Length];
    private readonly double[] _seenAtS = new double[limits.Mean.Length];
    private double _lastS;
    private double _trustedAtS;
    private double _rejoinedAtS;
    private bool _hasJumped;

    /// <summary>The last sample checked, with the last good value in the place of each missing one.</summary>
    public ReadOnlySpan<float> Sample => _sample;

    public Fault Fault { get; private set; }

    public ClockCheck Clock { get; } = new(limits.GapS);

    public StuckCheck Stuck { get; } = new(limits);

    public UnloadingCheck? Unloading { get; } = limits.Unloading is null ? null : new(limits, limits.Unloading);

    /// <summary>Must be called before the first sample.</summary>
    public void Reset()
    {
        limits.Mean.CopyTo(_sample, 0);
        Array.Fill(_seenAtS, double.NegativeInfinity);
        _lastS = double.NaN;
        _rejoinedAtS = double.NaN;
        RestartNext();
        Clock.Reset();
        Stuck.Reset();
        Unloading?.Reset();
    }

    /// <summary>Makes the next trusted sample the first of a new recording.</summary>
    public void RestartNext() => _trustedAtS = double.NegativeInfinity;

    public Verdict Check(double timeS, ReadOnlySpan<float> sample)
    {
        bool wasTrusted = Fault.Kind == FaultKind.None;
        Fault = Inspect(timeS, sample);
        _hasJumped |= Fault.Kind == FaultKind.Gap;
        if (Fault.Kind == FaultKind.StoppedClock)
        {
            RestartNext();
        }

        // One wild stamp does no harm, but a jump that gains no time may be a driver that repeats its last packet.
        double breakS = timeS - _trustedAtS;
        bool follows = Math.Abs(breakS) <= limits.GapS && (!_hasJumped || breakS >= ClockCheck.ShortestPeriodS);
        bool bridges = Math.Abs(_trustedAtS - _rejoinedAtS) <= Math.Max(limits.GapS, RestartAfterS + SlackS);
        if (Fault.Kind != FaultKind.None)
        {
            bool hasTime = Fault.Kind is not (FaultKind.Malformed or FaultKind.Gap);
            return follows && hasTime && bridges ? Verdict.Bridge : Verdict.Distrust;
        }

        _trustedAtS = timeS;
        _hasJumped = false;
        if (follows)
        {
            _rejoinedAtS = wasTrusted ? _rejoinedAtS : timeS;
            return wasTrusted || bridges ? Verdict.Continue : Verdict.Rejoin;
        }

        return breakS is > 0 and <= RestartAfterS + SlackS ? Verdict.Resume : Verdict.Restart;
    }

    private Fault Inspect(double timeS, ReadOnlySpan<float> sample)
    {
        if (!double.IsFinite(timeS) || sample.Length != _sample.Length)
        {
            return new Fault(FaultKind.Malformed);
        }

        double stepS = double.IsNaN(_lastS) ? 0 : timeS - _lastS;
        var ofTime = TakeTime(timeS, stepS);
        var ofValues = TakeValues(timeS, sample);
        var fault = ofTime.Kind == FaultKind.None ? ofValues : ofTime;
        if (fault.Kind != FaultKind.None)
        {
            Unloading?.Skip();
            return fault;
        }

        float forwardS = (float)Math.Max(stepS, 0);
        var stuck = Stuck.Check(forwardS, _sample);
        var unloaded = Unloading?.Check(forwardS, Stuck.AllHeldS, _sample) ?? default;
        return stuck.Kind == FaultKind.None ? unloaded : stuck;
    }

    private Fault TakeTime(double timeS, double stepS)
    {
        bool isFirst = double.IsNaN(_lastS);
        bool jumps = Math.Abs(stepS) > limits.GapS;
        _lastS = timeS;
        if (isFirst || jumps)
        {
            Clock.StartAt(timeS, stepS);
            return jumps ? new Fault(FaultKind.Gap) : default;
        }

        return Clock.Runs(timeS) ? default : new Fault(FaultKind.StoppedClock);
    }

    private Fault TakeValues(double timeS, ReadOnlySpan<float> sample)
    {
        Fault fault = default;
        for (int channel = 0; channel < sample.Length; channel++)
        {
            float value = sample[channel];
            if (limits.Deviation[channel] == 0)
            {
                continue;
            }

            if (value >= limits.Lowest[channel] && value <= limits.Highest[channel])
            {
                _sample[channel] = value;
                _seenAtS[channel] = timeS;
            }
            else if (!float.IsNaN(value))
            {
                fault = new Fault(FaultKind.OutOfRange, channel);
            }
            else if (Math.Abs(timeS - _seenAtS[channel]) > limits.BridgeS)
            {
                fault = new Fault(FaultKind.Missing, channel);
            }
        }

        return fault;
    }
}
