using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Decoding;

/// <summary>The decoder's rules. A label has one state, or several when the method models its inner course.</summary>
internal sealed record DecoderTables
{
    public const int MostStates = 1024;
    public const float HighestCost = 1000;

    /// <summary>The label of each state.</summary>
    public required int[] StateLabels { get; init; }

    /// <summary>The chance of each state at the start of a recording.</summary>
    public required float[] Initial { get; init; }

    /// <summary>[from, to]: the chance of each step between states, from one score to the next.</summary>
    public required float[] Steps { get; init; }

    /// <summary>Whether live decisions use the steps and the score weight. Offline ones always do.</summary>
    public required bool Smoothing { get; init; }

    /// <summary>Scores are scaled by this, since successive ones are far from independent evidence.</summary>
    public required float ScoreWeight { get; init; }

    /// <summary>[from, to]: the changes of label that the user has forbidden.</summary>
    public required bool[] Forbidden { get; init; }

    /// <summary>[truth, decision]: how bad each error is, where the usual one is 1; empty if all are alike.</summary>
    public float[] Costs { get; init; } = [];

    /// <summary>The label given until a sample has been trusted.</summary>
    public required int FirstLabel { get; init; }

    /// <summary>For a phase model, the labels in the order of a stride from initial contact. Otherwise empty.</summary>
    public int[] Loop { get; init; } = [];

    /// <summary>The usual length of each phase of <see cref="Loop"/>.</summary>
    public float[] PhaseDurationsS { get; init; } = [];

    /// <summary>The confidence's log odds are the slope times the label's log odds, plus the offset.</summary>
    public float ConfidenceSlope { get; init; } = 1;

    public float ConfidenceOffset { get; init; }

    public float UnsureBelow { get; init; } = 0.6f;

    /// <summary>The power that beliefs are raised to before costs weigh them.</summary>
    public float Tempering => Math.Clamp(ConfidenceSlope, 0.1f, 1);

    public int StateCount => StateLabels.Length;

    public int LabelCount => StateLabels.Max() + 1;

    /// <summary>The calibrated chance that a label is right, given each label's probability.</summary>
    public float Confidence(ReadOnlySpan<float> probabilities, int label)
    {
        float logOdds = (ConfidenceSlope * Decoder.LogOdds(probabilities, label)) + ConfidenceOffset;
        return 1 / (1 + MathF.Exp(-logOdds));
    }

    /// <summary>The label whose expected cost is least, which with no costs is the most probable.</summary>
    public int Cheapest(ReadOnlySpan<float> probabilities)
    {
        if (Costs.Length == 0)
        {
            return Softmax.IndexOfHighest(probabilities);
        }

        // A method's own beliefs may be so extreme that no cost would count, so they are tempered as the confidence is.
        Span<float> gains = stackalloc float[probabilities.Length];
        for (int truth = 0; truth < probabilities.Length; truth++)
        {
            float chance = MathF.Pow(probabilities[truth] + Decoder.SmallestBelief, Tempering);
            for (int decision = 0; decision < probabilities.Length; decision++)
            {
                gains[decision] -= chance * Costs[(truth * probabilities.Length) + decision];
            }
        }

        return Softmax.IndexOfHighest(gains);
    }

    public void Validate(int labels)
    {
        Require.That(Costs.Length == 0 || Costs.Length == labels * labels, "the costs do not fit the labels");
        Require.That(Costs.All(cost => cost is >= 0 and <= HighestCost), "a cost is out of range");
        Require.That(StateCount is > 0 and <= MostStates, $"the decoder needs 1 to {MostStates} states");
        Require.That(StateLabels.Distinct().Order().SequenceEqual(Enumerable.Range(0, labels)), "a label has no state");
        Require.That(Initial.Length == StateCount && Steps.Length == StateCount * StateCount, "the rules do not fit");
        Require.That(Initial.Concat(Steps).All(chance => chance is >= 0 and <= 1), "a chance is out of range");
        Require.That(Forbidden.Length == labels * labels, "the forbidden changes do not fit the labels");
        Require.That(FirstLabel >= 0 && FirstLabel < labels, "the first label is unknown");
        Require.That(ScoreWeight is > 0 and <= 100, "the score weight is out of range");
        Require.That(Math.Abs(ConfidenceSlope) + Math.Abs(ConfidenceOffset) < 1000, "the confidence is out of range");
        Require.That(Loop.Length == 0 || Loop.Order().SequenceEqual(Enumerable.Range(0, labels)), "the loop is wrong");
        Require.That(PhaseDurationsS.Length == Loop.Length, "the phase durations do not fit the loop");
        Require.That(PhaseDurationsS.All(seconds => seconds is > 0 and < 1e6f), "a phase duration is out of range");
    }

    /// <summary>
    /// [from, to]: the label to give next on the shortest allowed way between two labels, or the first of them when
    /// there is no way.
    /// </summary>
    public int[] NextLabels()
    {
        int labels = LabelCount;
        int[] next = new int[labels * labels];
        for (int from = 0; from < labels; from++)
        {
            var row = next.AsSpan(from * labels, labels);
            row.Fill(from);
            var reached = new Queue<int>([from]);
            while (reached.TryDequeue(out int via))
            {
                for (int to = 0; to < labels; to++)
                {
                    if (to != from && row[to] == from && !Forbidden[(via * labels) + to])
                    {
                        row[to] = via == from ? to : row[via];
                        reached.Enqueue(to);
                    }
                }
            }
        }

        return next;
    }
}
