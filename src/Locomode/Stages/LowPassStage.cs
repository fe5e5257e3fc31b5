using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// A causal second-order low-pass filter on each input. It starts as if its first input had always been.
/// </summary>
internal sealed class LowPassStage : Stage
{
    public const string Kind = "low_pass";

    /// <param name="size">The number of inputs.</param>
    /// <param name="coefficients">b0, b1, b2, a1, a2.</param>
    public LowPassStage(int size, float[] coefficients)
    {
        Require.That(coefficients.Length == 5, "a low-pass filter needs five coefficients");
        InputSize = size;
        Coefficients = coefficients;
    }

    public float[] Coefficients { get; }

    public override int InputSize { get; }

    public override int OutputSize => InputSize;

    public override long StateSize => 2L * InputSize;

    public static LowPassStage From(StageRecord record) =>
        new(record.Whole("size"), record.Tensors["coefficients"].Values);

    /// <summary>The Butterworth filter for a cut-off below half the rate, by the bilinear transform.</summary>
    public static LowPassStage Butterworth(int size, double cutoffHz, double rateHz)
    {
        double warped = Math.Tan(Math.PI * cutoffHz / rateHz);
        double squared = warped * warped;
        double damping = Math.Sqrt(2) * warped;
        double[] unscaled = [squared, 2 * squared, squared, 2 * (squared - 1), 1 - damping + squared];
        return new LowPassStage(size, [.. unscaled.Select(value => (float)(value / (1 + damping + squared)))]);
    }

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        var (b0, b1, b2, a1, a2) = (
            Coefficients[0],
            Coefficients[1],
            Coefficients[2],
            Coefficients[3],
            Coefficients[4]
        );
        for (int index = 0; index < InputSize; index++)
        {
            float value = input[index];
            var delays = state.Slice(2 * index, 2);
            if (call == 0)
            {
                delays[0] = (1 - b0) * value;
                delays[1] = (b2 - a2) * value;
            }

            output[index] = (b0 * value) + delays[0];
            delays[0] = (b1 * value) - (a1 * output[index]) + delays[1];
            delays[1] = (b2 * value) - (a2 * output[index]);
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers = { ["size"] = InputSize },
            Tensors = { ["coefficients"] = new FloatTensor(Coefficients) },
        };
}
