namespace Locomode.Stages;

/// <summary>
/// The last so many inputs, oldest first, on every hop. The first input stands in for those before it.
/// </summary>
internal sealed class WindowStage(int size, int length, int hop) : Stage
{
    public const string Kind = "window";

    public int Length { get; } = length;

    public override int InputSize => size;

    public override int OutputSize { get; } = checked(size * length);

    public override long StateSize => OutputSize;

    public override int Hop => hop;

    public static WindowStage From(StageRecord record) =>
        new(record.Whole("size"), record.Whole("length"), record.Whole("hop"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        int newest = (int)(call % Length);
        for (int slot = newest; slot < (call == 0 ? Length : newest + 1); slot++)
        {
            input.CopyTo(state[(slot * size)..]);
        }

        if (call % hop == 0)
        {
            int split = (newest + 1) * size;
            state[split..].CopyTo(output);
            state[..split].CopyTo(output[^split..]);
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers =
            {
                ["size"] = size,
                ["length"] = Length,
                ["hop"] = hop,
            },
        };
}
