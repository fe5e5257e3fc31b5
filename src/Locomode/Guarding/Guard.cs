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

    /// <summary>The last sample checked, with the last good value in the place of each missing one.</summary>
    public ReadOnlySpan<float> Sample => _sample;

    public Fault Fault { get; private set; }

    public StuckCheck Stuck { get; } = new(limits);

    public UnloadingCheck? Unloading { get; } = limits.Unloading is null ? null : new(limits, limits.Unloading);

    /// <summary>Must be called before the first sample.</summary>
    public void Reset()
    {
        limits.Mean.CopyTo(_sample, 0);
        Array.Fill(_seenAtS, double.NegativeInfinity);
        _lastS = double.NaN;
        _trustedAtS = double.NegativeInfinity;
        Stuck.Reset();
        Unloading?.Reset();
    }

    public Verdict Check(double timeS, ReadOnlySpan<float> sample)
    {
        bool wasTrusted = Fault.Kind == FaultKind.None;
        Fault = Inspect(timeS, sample);
        if (Fault.Kind != FaultKind.None)
        {
            return Verdict.Distrust;
        }

        double breakS = timeS - _trustedAtS;
        _trustedAtS = timeS;
        if (Math.Abs(breakS) <= limits.GapS)
        {
            return wasTrusted ? Verdict.Continue : Verdict.Rejoin;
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
        _lastS = timeS;
        var fault = TakeValues(timeS, sample);
        fault = Math.Abs(stepS) > limits.GapS ? new Fault(FaultKind.Gap) : fault;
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
