using System.Numerics.Tensors;
using Locomode.Kernels;

namespace Locomode.Stages;

/// <summary>input x weights + bias, with negative results set to zero if it is rectified.</summary>
internal sealed class DenseStage(AffineMap map, bool rectified) : Stage
{
    public const string Kind = "dense";

    public AffineMap Map { get; } = map;

    public bool Rectified { get; } = rectified;

    public override int InputSize => Map.Inputs;

    public override int OutputSize => Map.Outputs;

    public override int ParameterCount => (Map.Inputs + 1) * Map.Outputs;

    public static DenseStage From(StageRecord record) => new(record.Map(), record.Flag("rectified"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        Map.Apply(input, output);
        if (Rectified)
        {
            TensorPrimitives.Max(output, 0f, output);
        }
    }

    public override StageRecord ToRecord() =>
        new StageRecord(Kind) { Numbers = { ["rectified"] = Rectified ? 1 : 0 } }.With(Map);
}
