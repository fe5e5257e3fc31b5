using Locomode.Kernels;

namespace Locomode.Decoding;

/// <summary>A forward filter over the states, and the choice of a label that the user's rules allow.</summary>
/// <param name="tables">The rules.</param>
/// <param name="leads">Whether its labels are those of the decision itself.</param>
internal sealed class Decoder(DecoderTables tables, bool leads = true) : OutputDecoder
{
    /// <summary>No single score rules a state out, so the filter can always come back from a mistake.</summary>
    public const float LowestLogLikelihood = -30;

    /// <summary>
    /// Smaller beliefs count as this in odds, and as none in the filter, where they would turn denormal.
    /// </summary>
    public const float SmallestBelief = 1e-20f;

    private readonly int[] _nextLabels = tables.NextLabels();
    private readonly float[] _belief = new float[tables.StateCount];
    private readonly float[] _predicted = new float[tables.StateCount];
    private readonly float[] _probabilities = new float[tables.LabelCount];
    private bool _hasBelief;
    private bool _settled;

    public bool IsPhases => tables.Loop.Length > 0;

    public int Label { get; private set; }

    public float Confidence { get; private set; }

    public ReadOnlySpan<float> Probabilities => _probabilities;

    /// <summary>Whether a label has been given out, so that the rules bind the next one.</summary>
    public bool Bound { get; set; }

    public static float LogOdds(ReadOnlySpan<float> probabilities, int label)
    {
        float others = SmallestBelief;
        for (int other = 0; other < probabilities.Length; other++)
        {
            others += other == label ? 0 : probabilities[other];
        }

        return MathF.Log((probabilities[label] + SmallestBelief) / others);
    }

    /// <summary>
    /// Writes the probabilities as they are given out. The decided label has the confidence, which is calibrated, and
    /// the others share the rest as the beliefs do. With no confidence all are alike.
    /// </summary>
    public static void WriteProbabilities(ReadOnlySpan<float> beliefs, int label, float confidence, Span<float> cells)
    {
        float others = 0;
        for (int other = 0; other < cells.Length; other++)
        {
            others += other == label ? 0 : beliefs[other] + SmallestBelief;
        }

        for (int other = 0; other < cells.Length; other++)
        {
            cells[other] =
                confidence == 0 ? 1f / cells.Length
                : other == label ? confidence
                : (1 - confidence) * ((beliefs[other] + SmallestBelief) / others);
        }
    }

    public override void Reset()
    {
        Label = tables.FirstLabel;
        Bound = false;
        Forget();
    }

    /// <summary>Starts the filter again. The label stays, because the rules hold across a break too.</summary>
    public override void Forget() => _hasBelief = false;

    // A log score may be of any size.
    public override bool Accepts(ReadOnlySpan<float> values)
    {
        foreach (float score in values)
        {
            if (!float.IsFinite(score))
            {
                return false;
            }
        }

        return true;
    }

    public override void Take(ReadOnlySpan<float> values, ReadOnlySpan<float> tick)
    {
        Predict();
        float highest = values[Softmax.IndexOfHighest(values)];
        float weight = tables.Smoothing ? tables.ScoreWeight : 1;
        float sum = 0;
        for (int state = 0; state < _belief.Length; state++)
        {
            float logLikelihood = float.MaxNative(weight * (values[state] - highest), LowestLogLikelihood);
            _belief[state] = _predicted[state] * MathF.Exp(logLikelihood);
            sum += _belief[state];
        }

        Array.Clear(_probabilities);
        for (int state = 0; state < _belief.Length; state++)
        {
            float belief = _belief[state] / sum;
            _belief[state] = belief > SmallestBelief ? belief : 0;
            _probabilities[tables.StateLabels[state]] += _belief[state];
        }

        _hasBelief = tables.Smoothing && sum > 0;
        _settled = false;
    }

    /// <summary>The confidence as it is given out: 0 where there are no grounds for any.</summary>
    public float ConfidenceOn(Grounds grounds) => grounds.IsJudged && !(grounds.IsStill && IsPhases) ? Confidence : 0;

    public override void Write(Span<float> cells, Grounds grounds)
    {
        if (leads)
        {
            WriteProbabilities(_probabilities, Label, grounds.HasConfidence ? Confidence : 0, cells);
            return;
        }

        cells[0] = Label;
        cells[1] = ConfidenceOn(grounds);
    }

    /// <summary>
    /// Moves to the cheapest label, or one allowed change towards it. It is called once a sample, not once a
    /// tick, so that two changes never merge into a forbidden one.
    /// </summary>
    public void Choose(bool mayChange = true)
    {
        if (_settled)
        {
            return;
        }

        int best = tables.Cheapest(_probabilities);
        int wanted = mayChange ? best : Label;
        Label = Bound ? _nextLabels[(Label * _probabilities.Length) + wanted] : best;
        Confidence = tables.Confidence(_probabilities, Label);
        Bound = true;
        _settled = Label == best;
    }

    private void Predict()
    {
        if (!_hasBelief)
        {
            tables.Initial.CopyTo(_predicted, 0);
            return;
        }

        float[] belief = _belief;
        float[] steps = tables.Steps;
        for (int to = 0; to < belief.Length; to++)
        {
            float chance = 0;
            for (int from = 0; from < belief.Length; from++)
            {
                chance += belief[from] * steps[(from * belief.Length) + to];
            }

            _predicted[to] = chance;
        }
    }
}
