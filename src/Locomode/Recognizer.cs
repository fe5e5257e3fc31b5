using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Stages;
using Locomode.Storage;
using Locomode.Watching;

namespace Locomode;

/// <summary>
/// Runs a model over one stream of samples. It allocates nothing after construction and never throws on bad input.
/// It keeps the stream's history, so each stream, and so each thread, needs its own.
/// </summary>
public sealed class Recognizer
{
    private readonly ModelParts _parts;
    private readonly Guard _guard;
    private readonly PipelineRunner? _intake;
    private readonly ModelClock _clock;
    private readonly PipelineRunner _stages;
    private readonly Decoder _decoder;
    private readonly CycleTracker _cycle;
    private readonly FamiliarityWatch[] _watches;
    private readonly StrideWatch? _strides;
    private double _warmUntilS;
    private bool _needsRestart;
    private bool _wasResting;
    private Decision _last;

    /// <summary>Makes a recogniser that has seen no samples.</summary>
    public Recognizer(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        _parts = model.Parts;
        _guard = new Guard(_parts.InputGuard());
        _intake = _parts.Intake() is { } intake ? new PipelineRunner(intake) : null;
        _clock = new ModelClock(_parts.Channels.Length, _parts.TickRateHz);
        _stages = new PipelineRunner(_parts.Pipeline);
        _decoder = new Decoder(_parts.Decoder);
        _cycle = new CycleTracker(_parts.Decoder);
        _watches = FamiliarityWatch.For(_parts.Detectors, _parts.TickRateHz);
        _strides = _parts.MovementScales is [] ? null : new StrideWatch(_parts.MovementScales, _parts.TickRateHz);
        Reset();
    }

    /// <summary>The model that this recogniser runs.</summary>
    public Model Model { get; }

    /// <summary>Why the last decision was a fault.</summary>
    internal Fault Fault => _guard.Fault;

    /// <summary>Whether the last sample brought new <see cref="Scores"/>.</summary>
    internal bool Scored { get; private set; }

    /// <summary>The stages' latest log score for each of the decoder's states.</summary>
    internal ReadOnlySpan<float> Scores => _stages.Output.AsSpan(0, _parts.Decoder.StateCount);

    /// <summary>The decoder's latest probability for each label.</summary>
    internal ReadOnlySpan<float> Probabilities => _decoder.Probabilities;

    /// <summary>Why the model has no grounds for its last decision, whether or not it is still warming up.</summary>
    internal DecisionReason Doubt { get; private set; }

    /// <summary>Forgets every sample seen, as at construction.</summary>
    public void Reset()
    {
        _guard.Reset();
        _decoder.Reset();
        _last = new Decision { Label = _parts.Labels[_decoder.Label], LabelIndex = _decoder.Label };
    }

    /// <summary>Decides on the next sample.</summary>
    /// <param name="timeS">When the sample was taken, in seconds from any origin.</param>
    /// <param name="sample">
    /// One value for each of <see cref="Model.Channels"/>, in order; NaN where it is missing.
    /// </param>
    public Decision Step(double timeS, ReadOnlySpan<float> sample)
    {
        Scored = false;
        var verdict = _guard.Check(timeS, sample);
        if (verdict == Verdict.Distrust || !Advance(timeS, verdict))
        {
            _decoder.Bound = true;
            return _last with { Status = DecisionStatus.Fault, Reason = FaultReason(), Confidence = 0 };
        }

        _decoder.Choose();
        float cycle = _cycle.Step(timeS, _decoder.Label);
        _strides?.Follow(_decoder.Label, _parts.Labels.Length, _cycle.StrideS);
        Doubt = CurrentDoubt();
        var reason = ReasonAt(timeS);
        _last = new Decision
        {
            Label = _parts.Labels[_decoder.Label],
            LabelIndex = _decoder.Label,
            Confidence = reason is DecisionReason.Unfamiliar or DecisionReason.Still ? 0 : _decoder.Confidence,
            Status = reason.Status(),
            Reason = reason,
            Cycle = cycle,
            Transition = CurrentTransition(),
        };
        return _last;
    }

    private bool Advance(double timeS, Verdict verdict)
    {
        verdict = _needsRestart ? Verdict.Restart : verdict;
        if (verdict == Verdict.Restart)
        {
            Restart();
        }

        var sample = _intake?.Step(_guard.Sample) == true ? _intake.Output : _guard.Sample;
        if (verdict == Verdict.Continue)
        {
            _clock.Push(timeS, sample);
        }
        else
        {
            _clock.Start(timeS, sample);
            _warmUntilS = verdict == Verdict.Rejoin ? _warmUntilS : timeS + _parts.WarmupS;
        }

        while (_clock.Advance())
        {
            Watch(_clock.Tick);
            if (!_stages.Step(_clock.Tick))
            {
                continue;
            }

            // Scores that overflowed would stay in the stages' history, so that goes too.
            _needsRestart = !_decoder.Update(Scores);
            if (_needsRestart)
            {
                return false;
            }

            Scored = true;
        }

        return true;
    }

    private void Restart()
    {
        _intake?.Reset();
        _stages.Reset();
        _decoder.ForgetBelief();
        _cycle.Reset();
        _strides?.Reset();
        Array.ForEach(_watches, watch => watch.Reset());
        _needsRestart = false;
    }

    // A phase model has never seen rest, so its detectors wait through it and meet the next stride as a new recording.
    private void Watch(ReadOnlySpan<float> tick)
    {
        _strides?.Step(tick);
        bool resting = _strides is { Resting: true };
        foreach (var watch in _watches)
        {
            if (!resting)
            {
                watch.Step(tick);
            }
            else if (!_wasResting)
            {
                watch.ForgetTicks();
            }
        }

        _wasResting = resting;
    }

    private DecisionReason CurrentDoubt()
    {
        if (_strides is { Resting: true })
        {
            return DecisionReason.Still;
        }

        if (Array.Exists(_watches, watch => watch.Unfamiliar))
        {
            return DecisionReason.Unfamiliar;
        }

        return _strides is { Still: true } ? DecisionReason.Still : DecisionReason.None;
    }

    private DecisionReason ReasonAt(double timeS)
    {
        if (timeS < _warmUntilS - Guard.SlackS)
        {
            return DecisionReason.Warmup;
        }

        bool low = Doubt == DecisionReason.None && _decoder.Confidence < _parts.Decoder.UnsureBelow;
        return low ? DecisionReason.LowConfidence : Doubt;
    }

    // With no objection from the guard, it is the scores that overflowed.
    private DecisionReason FaultReason() =>
        Fault.Kind == FaultKind.None
            ? DecisionReason.OutOfRange
            : DecisionReason.Malformed + (Fault.Kind - FaultKind.Malformed);

    private string? CurrentTransition()
    {
        int index = (int)_stages.Output[^1];
        return (uint)index < (uint)_parts.Transitions.Length ? _parts.Transitions[index] : null;
    }
}
