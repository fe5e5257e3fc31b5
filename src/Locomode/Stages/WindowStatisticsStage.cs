namespace Locomode.Stages;

/// <summary>
/// From a window [length, size]: mean, range, sample variance and its root, for each channel in turn.
/// </summary>
internal sealed class WindowStatisticsStage(int size, int length) : Stage
{
    public const string Kind = "window_statistics";

    public override int InputSize { get; } = checked(size * length);

    public override int OutputSize => 4 * size;

    public static WindowStatisticsStage From(StageRecord record) => new(record.Whole("size"), record.Whole("length"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        for (int channel = 0; channel < size; channel++)
        {
            // Distances from the first value, so that a channel at rest has a variance of exactly 0.
            float first = input[channel];
            float sum = 0;
            float squares = 0;
            float lowest = 0;
            float highest = 0;
            for (int index = channel; index < input.Length; index += size)
            {
                float distance = input[index] - first;
                sum += distance;
                squares += distance * distance;
                lowest = float.MinNative(lowest, distance);
                highest = float.MaxNative(highest, distance);
            }

            float variance = Math.Max(0, squares - (sum * sum / length)) / Math.Max(1, length - 1);
            output[4 * channel] = first + (sum / length);
            output[(4 * channel) + 1] = highest - lowest;
            output[(4 * channel) + 2] = variance;
            output[(4 * channel) + 3] = MathF.Sqrt(variance);
        }
    }

    public override StageRecord ToRecord() => new(Kind) { Numbers = { ["size"] = size, ["length"] = length } };
}
