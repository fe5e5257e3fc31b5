namespace Locomode.Stages;

/// <summary>
/// Gives the inputs, then each input less its own running mean, which removes how a sensor happens to sit on this
/// person. The mean is the plain mean of everything since the reset until that is longer than the time constant.
/// </summary>
internal sealed class RunningMeanStage(int size, int timeConstantTicks) : Stage
{
    public const string Kind = "running_mean";

    public int TimeConstantTicks { get; } = timeConstantTicks;

    public override int InputSize => size;

    public override int OutputSize => 2 * size;

    public override long StateSize => size;

    public static RunningMeanStage From(StageRecord record) =>
        new(record.Whole("size"), record.Whole("time_constant_ticks"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        float share = 1f / Math.Min(call + 1, TimeConstantTicks);
        input = input[..size];
        var means = state[..input.Length];
        var plain = output[..input.Length];
        var centred = output.Slice(size, input.Length);
        for (int index = 0; index < input.Length; index++)
        {
            float value = input[index];
            float mean = means[index] + (share * (value - means[index]));
            means[index] = mean;
            plain[index] = value;
            centred[index] = value - mean;
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Numbers = { ["size"] = size, ["time_constant_ticks"] = TimeConstantTicks } };
}
