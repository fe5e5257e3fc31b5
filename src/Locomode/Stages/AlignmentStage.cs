using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// Gives the channels as the training sensors would have read them. Each output is a weighted sum of three inputs,
/// which covers a turn, a sign, a factor of units and exchanged sensors. The outputs' weights are at right angles.
/// </summary>
internal sealed class AlignmentStage : Stage
{
    public const string Kind = "alignment";
    public const int Terms = 3;

    /// <param name="sources">[output, term]: the index of an input.</param>
    /// <param name="weights">[output, term].</param>
    public AlignmentStage(int[] sources, float[] weights)
    {
        Require.That(sources.Length == weights.Length && sources.Length % Terms == 0, "an alignment is ragged");
        Require.That(sources.All(source => source >= 0 && source < sources.Length / Terms), "an alignment is wrong");
        Require.That(weights.Chunk(Terms).All(row => row.Any(weight => weight != 0)), "an alignment drops a channel");
        Sources = sources;
        Weights = weights;
    }

    public int[] Sources { get; }

    public float[] Weights { get; }

    public override int InputSize => Sources.Length / Terms;

    public override int OutputSize => InputSize;

    public static AlignmentStage From(StageRecord record) =>
        new(record.Tensors["sources"].ToWhole(), record.Tensors["weights"].Values);

    /// <summary>The way back: an input is the sum of these outputs, each times its weight.</summary>
    public IEnumerable<(int Output, float Weight)> Inverse(int input)
    {
        for (int term = 0; term < Sources.Length; term++)
        {
            if (Sources[term] == input && Weights[term] != 0)
            {
                int output = term / Terms;
                double squares = Weights.Skip(output * Terms).Take(Terms).Sum(weight => (double)weight * weight);
                yield return (output, (float)(Weights[term] / squares));
            }
        }
    }

    /// <summary>
    /// The factor of an output that is its own input and no other; null if it is turned or exchanged.
    /// </summary>
    public float? OwnFactor(int channel) =>
        Enumerable.Range(channel * Terms, Terms).Where(term => Weights[term] != 0).ToList() is [int only]
        && Sources[only] == channel
            ? Weights[only]
            : null;

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        for (int channel = 0; channel < OutputSize; channel++)
        {
            float sum = 0;
            for (int term = channel * Terms; term < (channel + 1) * Terms; term++)
            {
                sum += Weights[term] * input[Sources[term]];
            }

            output[channel] = sum;
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Tensors = { ["sources"] = FloatTensor.Of(Sources), ["weights"] = new FloatTensor(Weights) } };
}
