using Locomode.Kernels;

namespace Locomode.Stages;

/// <summary>For a network that predicts a label's number: scores each label by how near its number is.</summary>
internal sealed class NearestNumberStage(float[] numbers) : Stage
{
    public const string Kind = "nearest_number";

    /// <summary>As if the prediction's error were Gaussian with a deviation of a third.</summary>
    public const float Sharpness = 4.5f;

    public float[] Numbers { get; } = numbers;

    public override int InputSize => 1;

    public override int OutputSize => Numbers.Length;

    public static NearestNumberStage From(StageRecord record) => new(record.Tensors["numbers"].Values);

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        for (int label = 0; label < Numbers.Length; label++)
        {
            output[label] = -Sharpness * (input[0] - Numbers[label]) * (input[0] - Numbers[label]);
        }
    }

    public override StageRecord ToRecord() => new(Kind) { Tensors = { ["numbers"] = new FloatTensor(Numbers) } };
}
