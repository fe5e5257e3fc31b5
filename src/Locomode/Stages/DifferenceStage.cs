using Locomode.Kernels;

namespace Locomode.Stages;

/// <summary>Each input's change since the tick before, which is 0 after a reset.</summary>
/// <param name="periods">
/// For an angle, a full turn, so that its change is taken the short way round. Otherwise 0.
/// </param>
/// <param name="keepsInput">Whether the inputs themselves come first in the output.</param>
internal sealed class DifferenceStage(float[] periods, bool keepsInput) : Stage
{
    public const string Kind = "difference";

    public bool KeepsInput { get; } = keepsInput;

    public override int InputSize => periods.Length;

    public override int OutputSize => KeepsInput ? 2 * InputSize : InputSize;

    public override long StateSize => InputSize;

    public static DifferenceStage From(StageRecord record) =>
        new(record.Tensors["periods"].Values, record.Flag("keeps_input"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        input.CopyTo(output);
        var changes = output[^InputSize..];
        for (int index = 0; index < periods.Length; index++)
        {
            float change = call == 0 ? 0 : input[index] - state[index];
            changes[index] = periods[index] > 0 ? MathF.IEEERemainder(change, periods[index]) : change;
            state[index] = input[index];
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers = { ["keeps_input"] = KeepsInput ? 1 : 0 },
            Tensors = { ["periods"] = new FloatTensor(periods) },
        };
}
