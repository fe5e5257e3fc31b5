using System.Numerics.Tensors;
using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// At each step of [steps, size], weighs the features by a softmax over them of a dense layer of that step.
/// </summary>
internal sealed class AttentionStage : Stage
{
    public const string Kind = "attention";

    public AttentionStage(AffineMap map, int steps)
    {
        Require.That(map.Inputs == map.Outputs, "attention weights must be square");
        Map = map;
        Steps = steps;
        InputSize = checked(steps * map.Inputs);
    }

    public AffineMap Map { get; }

    public int Steps { get; }

    public override int InputSize { get; }

    public override int OutputSize => InputSize;

    public override int ParameterCount => (Map.Inputs + 1) * Map.Outputs;

    public static AttentionStage From(StageRecord record) => new(record.Map(), record.Whole("steps"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        for (int start = 0; start < InputSize; start += Map.Inputs)
        {
            var features = input.Slice(start, Map.Inputs);
            var weights = output.Slice(start, Map.Inputs);
            Map.Apply(features, weights);
            Softmax.Apply(weights, weights);
            TensorPrimitives.Multiply(features, weights, weights);
        }
    }

    public override StageRecord ToRecord() => new StageRecord(Kind) { Numbers = { ["steps"] = Steps } }.With(Map);
}
