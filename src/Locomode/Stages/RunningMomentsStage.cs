namespace Locomode.Stages;

/// <summary>
/// Gives each standardised input's running mean, then the logarithm of each one's running deviation. Both are those of
/// everything since the reset until that is longer than the time constant.
/// </summary>
internal sealed class RunningMomentsStage(int size, int timeConstantTicks) : Stage
{
    public const string Kind = "running_moments";

    /// <summary>Added to each variance, so that how quiet a resting sensor is does not count.</summary>
    public const float LeastVariance = 0.04f;

    public int TimeConstantTicks { get; } = timeConstantTicks;

    public override int InputSize => size;

    public override int OutputSize => 2 * size;

    /// <summary>The means, then the variances.</summary>
    public override long StateSize => 2L * size;

    public static RunningMomentsStage From(StageRecord record) =>
        new(record.Whole("size"), record.Whole("time_constant_ticks"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        float share = 1f / Math.Min(call + 1, TimeConstantTicks);
        for (int index = 0; index < size; index++)
        {
            float away = input[index] - state[index];
            state[index] += share * away;
            state[size + index] += share * (((1 - share) * away * away) + LeastVariance - state[size + index]);
            output[index] = state[index];
            output[size + index] = 0.5f * MathF.Log(state[size + index]);
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Numbers = { ["size"] = size, ["time_constant_ticks"] = TimeConstantTicks } };
}
