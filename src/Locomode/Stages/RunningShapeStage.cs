namespace Locomode.Stages;

/// <summary>
/// Gives the inputs, then each input's distance from its running mean over that distance's own running size. The second
/// half shows the shape of a movement alike for a wearer who moves much and one who moves little.
/// </summary>
internal sealed class RunningShapeStage(int size, int timeConstantTicks) : Stage
{
    public const string Kind = "running_shape";

    /// <summary>
    /// Added to each size, in the standardised input's deviations, so that noise at rest stays small.
    /// </summary>
    public const float LeastSize = 0.05f;

    public int TimeConstantTicks { get; } = timeConstantTicks;

    public override int InputSize => size;

    public override int OutputSize => 2 * size;

    /// <summary>The means, then the mean distances from them.</summary>
    public override long StateSize => 2L * size;

    public static RunningShapeStage From(StageRecord record) =>
        new(record.Whole("size"), record.Whole("time_constant_ticks"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        float share = 1f / Math.Min(call + 1, TimeConstantTicks);
        for (int index = 0; index < size; index++)
        {
            state[index] += share * (input[index] - state[index]);
            float away = input[index] - state[index];
            state[size + index] += share * (Math.Abs(away) - state[size + index]);
            output[index] = input[index];
            output[size + index] = away / (state[size + index] + LeastSize);
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Numbers = { ["size"] = size, ["time_constant_ticks"] = TimeConstantTicks } };
}
