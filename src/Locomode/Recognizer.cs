using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Mending;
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
    private readonly Mender? _mender;
    private readonly TickSource _ticks;
    private readonly PipelineRunner _stages;
    private readonly OutputDecoders _decoders;
    private readonly LabelOutput _leading;
    private readonly Decoder _decoder;
    private readonly OutputDecision[] _outputs;
    private readonly float[] _targets;
    private readonly float[] _lows;
    private readonly float[] _highs;
    private readonly float[] _probabilities;
    private readonly float[] _cells;
    private readonly Watches _watches;
    private readonly bool _needsStrides;
    private readonly bool _needsItsRate;
    private double _warmUntilS;
    private bool _hasUndecodedScores;
    private bool _hasBands;
    private Grounds _grounds;
    private Decision _last;

    /// <summary>Makes a recogniser that has seen no samples.</summary>
    public Recognizer(Model model)
        : this(model, makesMends: true) { }

    private Recognizer(Model model, bool makesMends)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        _parts = model.Parts;
        _mender = makesMends && _parts.Mends.Length > 0 ? new Mender(_parts.Mends, _parts.Channels) : null;
        _ticks = new TickSource(_parts.InputGuard(), _parts.Intake(), _parts.TickRateHz);
        _needsItsRate = _parts.NeedsItsRate;
        _stages = new PipelineRunner(_parts.Pipeline);
        _decoders = new OutputDecoders(_parts.InputOutputs());
        _leading = _parts.Outputs.Leading;
        _decoder = _decoders.Labels[0];
        _outputs = new OutputDecision[model.Outputs.Count];
        _targets = new float[model.Targets.Count];
        _lows = new float[_targets.Length];
        _highs = new float[_targets.Length];
        _probabilities = new float[model.Labels.Count];
        _cells = new float[_parts.Outputs.Columns.Length];
        bool knowsRest = _parts.Outputs.Modes is not null;
        _needsStrides = model.IsPhaseModel || !knowsRest;
        _watches = new Watches(_parts.Detectors, _parts.MovementScales, _parts.TickRateHz, knowsRest);
        Reset();
    }

    /// <summary>The model that this recogniser runs.</summary>
    public Model Model { get; }

    /// <summary>The latest decision for each of <see cref="Model.Outputs"/>.</summary>
    public ReadOnlySpan<OutputDecision> Outputs => _outputs;

    /// <summary>
    /// The latest estimate of each of <see cref="Model.Targets"/>. In a fault they hold, and none is ever NaN.
    /// </summary>
    public ReadOnlySpan<float> Targets => _targets;

    /// <summary>
    /// The low end of each target's band, which holds the truth on 90% of a new person's samples. In a fault, on
    /// unfamiliar input, and for a model from before bands, it takes in the target's whole range in training.
    /// It is worked out when it is read, so read it after each step.
    /// </summary>
    public ReadOnlySpan<float> TargetLows => WithBands(_lows);

    /// <summary>The high end of each target's band; see <see cref="TargetLows"/>.</summary>
    public ReadOnlySpan<float> TargetHighs => WithBands(_highs);

    /// <summary>
    /// The probability of each of <see cref="Model.Labels"/>. The decided label's is the confidence; where that is 0
    /// all are alike. It is worked out when it is read, so read it after each step.
    /// </summary>
    public ReadOnlySpan<float> Probabilities
    {
        get
        {
            _decoder.Write(_probabilities, _grounds);
            return _probabilities;
        }
    }

    /// <summary>Why the last decision was a fault.</summary>
    internal Fault Fault => _ticks.Guard.Fault;

    /// <summary>Whether the last sample brought new <see cref="Scores"/>.</summary>
    internal bool Scored { get; private set; }

    /// <summary>The stages' latest log score for each of the decoder's states.</summary>
    internal ReadOnlySpan<float> Scores => _stages.Output.AsSpan(_parts.Outputs.ValuesOf(0));

    /// <summary>Why the model has no grounds for its last decision, whether or not it is still warming up.</summary>
    internal DecisionReason InputReason { get; private set; }

    /// <summary>One for values that were read from a file or a line: reading has made the model's mends.</summary>
    internal static Recognizer ForMendedValues(Model model) => new(model, makesMends: false);

    /// <summary>The filter's latest belief in each label, for one of the model's columns of labels.</summary>
    internal ReadOnlySpan<float> BeliefsOf(int column) => _decoders.Labels[column].Probabilities;

    /// <summary>The last step's decision with all that goes with it.</summary>
    internal FullDecision With(Decision decision)
    {
        _decoders.Write(_cells, _grounds);
        return new(decision, _cells);
    }

    /// <summary>Forgets every sample seen, as at construction.</summary>
    public void Reset()
    {
        _ticks.Guard.Reset();
        _decoders.Reset();
        NoteOutputs(grounds: default);
        _last = new Decision { Label = _leading.Labels[_decoder.Label], LabelIndex = _decoder.Label };
    }

    /// <summary>Decides on the next sample.</summary>
    /// <param name="timeS">When the sample was taken, in seconds from any origin.</param>
    /// <param name="sample">
    /// One value for each of <see cref="Model.Channels"/>, in order; NaN where it is missing.
    /// </param>
    public Decision Step(double timeS, ReadOnlySpan<float> sample)
    {
        Scored = false;
        var verdict = _ticks.Take(timeS, _mender is null ? sample : _mender.Mended(sample));
        if (verdict == Verdict.Distrust || !Advance(timeS, verdict))
        {
            _decoders.Bind();
            NoteOutputs(grounds: default);
            return _last with { Status = DecisionStatus.Fault, Reason = FaultReason(), Confidence = 0 };
        }

        bool warm = timeS >= _warmUntilS - Guard.SlackS;
        bool still = FollowStride(timeS);
        _decoders.ChooseModes(anyPhase: still || !warm);
        bool unfamiliar = IsUnfamiliar();
        InputReason = InputReasonOf(unfamiliar, still);
        var reason = warm ? ReasonOf(InputReason) : DecisionReason.Warmup;
        bool hasConfidence = reason is not (DecisionReason.Unfamiliar or DecisionReason.Still);
        NoteOutputs(new Grounds(IsJudged: !unfamiliar, still, hasConfidence));
        _last = new Decision
        {
            Label = _leading.Labels[_decoder.Label],
            LabelIndex = _decoder.Label,
            Confidence = hasConfidence ? _decoder.Confidence : 0,
            Status = reason.Status(),
            Reason = reason,
            Cycle = _decoders.Progress?.Cycle ?? 0,
            StrideRateHz = still ? 0 : _decoders.Progress?.RateHz ?? 0,
            Transition = CurrentTransition(),
        };
        return _last;
    }

    // Runs the ticks that the sample completes. Returns whether there are grounds to decide.
    private bool Advance(double timeS, Verdict verdict)
    {
        if (verdict == Verdict.Restart)
        {
            Restart();
        }

        if (verdict is Verdict.Restart or Verdict.Resume)
        {
            _warmUntilS = timeS + _parts.WarmupS;
        }

        bool isTrusted = verdict != Verdict.Bridge;
        while (_ticks.Advance())
        {
            _watches.Step(_ticks.Tick);
            if (_stages.Step(_ticks.Tick))
            {
                _hasUndecodedScores = true;
                if (isTrusted && !Decode())
                {
                    return false;
                }
            }
        }

        // Scores from a bridged sample wait for a trusted one, so that every output holds through the fault.
        return isTrusted && (!_hasUndecodedScores || Decode());
    }

    private bool Decode()
    {
        _hasUndecodedScores = false;
        Scored = _decoders.Update(_stages.Output, _ticks.Tick);
        if (!Scored)
        {
            // Scores that overflowed would stay in the stages' history, so that goes too.
            _ticks.Guard.RestartNext();
        }

        return Scored;
    }

    private bool IsUnfamiliar() =>
        _watches.Unfamiliar
        || (_needsItsRate && EnvelopeStage.IsOtherRate(_ticks.Guard.Clock.RateHz, _parts.SampleRateHz));

    private void Restart()
    {
        _stages.Reset();
        _decoders.Forget();
        _watches.Reset();
    }

    // Returns whether no stride is under way.
    private bool FollowStride(double timeS)
    {
        var strides = _watches.Strides;
        _decoders.ChoosePhases(timeS, holds: strides is { Stopped: true });
        if (strides is null)
        {
            return false;
        }

        var progress = _decoders.Progress!;
        strides.Follow(progress.Part, progress.Parts, progress.StrideS);
        return strides.Still;
    }

    private void NoteOutputs(Grounds grounds)
    {
        _grounds = grounds;
        _hasBands = false;
        for (int index = 0; index < _outputs.Length; index++)
        {
            var decoder = _decoders.Labels[index + 1];
            _outputs[index] = new OutputDecision
            {
                Label = _parts.Outputs.Labels[index + 1].Labels[decoder.Label],
                LabelIndex = decoder.Label,
                Confidence = decoder.ConfidenceOn(grounds),
            };
        }

        for (int index = 0; index < _targets.Length; index++)
        {
            _targets[index] = _decoders.Targets[index].Estimate;
        }
    }

    private float[] WithBands(float[] ends)
    {
        for (int index = 0; !_hasBands && index < ends.Length; index++)
        {
            (_lows[index], _highs[index]) = _decoders.Targets[index].Band(_grounds);
        }

        _hasBands = true;
        return ends;
    }

    // A mode holds at rest too, so only a model that leads with the stride is unsure then.
    private DecisionReason InputReasonOf(bool unfamiliar, bool still) =>
        still && _needsStrides && (!unfamiliar || _watches.AreWaiting) ? DecisionReason.Still
        : unfamiliar ? DecisionReason.Unfamiliar
        : DecisionReason.None;

    private DecisionReason ReasonOf(DecisionReason inputReason) =>
        inputReason == DecisionReason.None && _decoder.Confidence < _leading.Decoder.UnsureBelow
            ? DecisionReason.LowConfidence
            : inputReason;

    // With no objection from the guard, it is the scores that overflowed.
    private DecisionReason FaultReason() =>
        Fault.Kind switch
        {
            FaultKind.None => DecisionReason.OutOfRange,
            FaultKind.StoppedClock => DecisionReason.Gap,
            _ => DecisionReason.Malformed + (Fault.Kind - FaultKind.Malformed),
        };

    private string? CurrentTransition()
    {
        int index = (int)_stages.Output[^1];
        return (uint)index < (uint)_parts.Transitions.Length ? _parts.Transitions[index] : null;
    }
}
