using Locomode.Stages;

namespace Locomode.Watching;

/// <summary>Calls the input unfamiliar while one detector's recent evidence says so.</summary>
internal sealed class FamiliarityWatch(Detector detector, double tickRateHz, int lateTicks)
{
    // A recording starts with little credit, so that a sensor put on wrongly is known by the end of the warm-up.
    public const float FirstEvidence = -0.2f;

    // Evidence must fall to this before the input is familiar again, so that the status does not flicker.
    public const float ClearedBelow = -0.3f;

    private readonly PipelineRunner _runner = new(detector.Pipeline);
    private readonly float _share = ShareOfEachOutput(detector, tickRateHz);
    private int _ticksToSkip;
    private int _outputsToSkip;
    private float _evidence;

    public bool Unfamiliar { get; private set; }

    public static float ShareOfEachOutput(Detector detector, double tickRateHz) =>
        (float)Math.Min(1, detector.Pipeline.Hop / (tickRateHz * detector.Weighing.MemoryS));

    /// <summary>
    /// Each detector starts a tick after the last, and none on the first, so that
    /// they do not lengthen the longest step.
    /// </summary>
    public static FamiliarityWatch[] For(IEnumerable<Detector> detectors, double tickRateHz) =>
        [.. detectors.Select((detector, index) => new FamiliarityWatch(detector, tickRateHz, index + 1))];

    public void Reset()
    {
        ForgetTicks();
        _evidence = FirstEvidence;
        Unfamiliar = false;
    }

    /// <summary>Takes the next tick as a recording's first, but keeps the evidence.</summary>
    public void ForgetTicks()
    {
        _runner.Reset();
        _ticksToSkip = lateTicks;
        _outputsToSkip = detector.SettlingOutputs;
    }

    public void Step(ReadOnlySpan<float> tick)
    {
        if (_ticksToSkip > 0)
        {
            _ticksToSkip--;
            return;
        }

        if (!_runner.Step(tick))
        {
            return;
        }

        if (_outputsToSkip > 0)
        {
            _outputsToSkip--;
            return;
        }

        Weigh(_runner.Output[0]);
    }

    /// <summary>Adds one of the detector's outputs to the evidence.</summary>
    public void Weigh(float output)
    {
        // It stops at sure, so that recovery takes no longer for input that was stranger.
        _evidence = Math.Min(_evidence + (_share * (detector.Evidence(output) - _evidence)), 1);
        Unfamiliar = _evidence > (Unfamiliar ? ClearedBelow : 0);
    }
}
