namespace Locomode.Stages;

/// <summary>Slows the stages after it: each output is the mean of the inputs since the last.</summary>
internal sealed class MeanPoolStage(int size, int hop) : Stage
{
    public const string Kind = "mean_pool";

    public override int InputSize => size;

    public override int OutputSize => size;

    public override long StateSize => size;

    public override int Hop => hop;

    public static MeanPoolStage From(StageRecord record) => new(record.Whole("size"), record.Whole("hop"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        float share = call == 0 ? 1 : 1f / hop;
        bool gives = call % hop == 0;
        for (int index = 0; index < size; index++)
        {
            output[index] = state[index] + (share * input[index]);
            state[index] = gives ? 0 : output[index];
        }
    }

    public override StageRecord ToRecord() => new(Kind) { Numbers = { ["size"] = size, ["hop"] = hop } };
}
