using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>(input - mean) x scale, with both fixed in training. A scale of 0 silences a constant channel.</summary>
internal sealed class StandardizeStage : Stage
{
    public const string Kind = "standardize";

    public StandardizeStage(float[] mean, float[] scale)
    {
        Require.That(mean.Length == scale.Length, "means and scales differ in number");
        Mean = mean;
        Scale = scale;
    }

    public float[] Mean { get; }

    public float[] Scale { get; }

    public override int InputSize => Mean.Length;

    public override int OutputSize => Mean.Length;

    public static StandardizeStage From(StageRecord record) =>
        new(record.Tensors["mean"].Values, record.Tensors["scale"].Values);

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        ReadOnlySpan<float> mean = Mean;
        ReadOnlySpan<float> scale = Scale.AsSpan(0, mean.Length);
        input = input[..mean.Length];
        output = output[..mean.Length];
        for (int index = 0; index < mean.Length; index++)
        {
            output[index] = (input[index] - mean[index]) * scale[index];
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Tensors = { ["mean"] = new FloatTensor(Mean), ["scale"] = new FloatTensor(Scale) } };
}
