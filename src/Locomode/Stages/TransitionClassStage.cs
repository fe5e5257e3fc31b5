using Locomode.Kernels;

namespace Locomode.Stages;

/// <summary>The last score is a class for "changing". It becomes 0 if it is the highest, and otherwise -1.</summary>
internal sealed class TransitionClassStage(int size) : Stage
{
    public const string Kind = "transition_class";

    public override int InputSize => size;

    public override int OutputSize => size;

    public static TransitionClassStage From(StageRecord record) => new(record.Whole("size"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        input.CopyTo(output);
        output[^1] = Softmax.IndexOfHighest(input) == size - 1 ? 0 : -1;
    }

    public override StageRecord ToRecord() => new(Kind) { Numbers = { ["size"] = size } };
}
