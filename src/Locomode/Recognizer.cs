using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Kernels;
using Locomode.Storage;

namespace Locomode;

/// <summary>
/// Runs a model over one stream of samples. It allocates nothing after construction and never throws on bad input.
/// It keeps the stream's history, so each stream, and so each thread, needs its own.
/// </summary>
public sealed class Recognizer
{
    private readonly ModelParts _parts;
    private readonly Guard _guard;
    private readonly ModelClock _clock;
    private readonly Decoder _decoder;
    private readonly CycleTracker _cycle;
    private readonly AlignedFloats _state;
    private readonly long[] _calls;
    private readonly float[] _output;
    private double _warmUntilS;
    private bool _needsRestart;
    private Decision _last;

    /// <summary>Makes a recogniser that has seen no samples.</summary>
    public Recognizer(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        _parts = model.Parts;
        _guard = new Guard(_parts.Guard);
        _clock = new ModelClock(_parts.Channels.Length, _parts.TickRateHz);
        _decoder = new Decoder(_parts.Decoder);
        _cycle = new CycleTracker(_parts.Decoder);
        _state = new AlignedFloats(_parts.Pipeline.StateSize);
        _calls = new long[_parts.Pipeline.Stages.Count];
        _output = new float[_parts.Pipeline.OutputSize];
        Reset();
    }

    /// <summary>The model that this recogniser runs.</summary>
    public Model Model { get; }

    /// <summary>Why the last decision was a fault.</summary>
    internal Fault Fault => _guard.Fault;

    /// <summary>Whether the last sample brought new <see cref="Scores"/>.</summary>
    internal bool Scored { get; private set; }

    /// <summary>The stages' latest log score for each of the decoder's states.</summary>
    internal ReadOnlySpan<float> Scores => _output.AsSpan(0, _parts.Decoder.StateCount);

    /// <summary>The decoder's latest probability for each label.</summary>
    internal ReadOnlySpan<float> Probabilities => _decoder.Probabilities;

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
            return _last with { Status = DecisionStatus.Fault, Confidence = 0 };
        }

        _decoder.Choose();
        _last = new Decision
        {
            Label = _parts.Labels[_decoder.Label],
            LabelIndex = _decoder.Label,
            Confidence = _decoder.Confidence,
            Status = StatusAt(timeS),
            Cycle = _cycle.Step(timeS, _decoder.Label),
            Transition = CurrentTransition(),
        };
        return _last;
    }

    private bool Advance(double timeS, Verdict verdict)
    {
        verdict = _needsRestart ? Verdict.Restart : verdict;
        if (verdict == Verdict.Continue)
        {
            _clock.Push(timeS, _guard.Sample);
        }
        else
        {
            Begin(timeS, verdict);
        }

        while (_clock.Advance())
        {
            if (!_parts.Pipeline.Step(_clock.Tick, _output, _state.Span, _calls))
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

    private void Begin(double timeS, Verdict verdict)
    {
        _clock.Start(timeS, _guard.Sample);
        _warmUntilS = verdict == Verdict.Rejoin ? _warmUntilS : timeS + _parts.WarmupS;
        if (verdict == Verdict.Restart)
        {
            _state.Span.Clear();
            Array.Clear(_calls);
            _decoder.ForgetBelief();
            _cycle.Reset();
            _needsRestart = false;
        }
    }

    private DecisionStatus StatusAt(double timeS)
    {
        if (timeS < _warmUntilS - Guard.SlackS)
        {
            return DecisionStatus.Warmup;
        }

        return _decoder.Confidence < _parts.Decoder.UnsureBelow ? DecisionStatus.Unsure : DecisionStatus.Ok;
    }

    private string? CurrentTransition()
    {
        int index = (int)_output[^1];
        return (uint)index < (uint)_parts.Transitions.Length ? _parts.Transitions[index] : null;
    }
}
