using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Learning.Examples;

/// <summary>
/// The stages that come before a method's learned part, applied to training data by the same code as live.
/// </summary>
internal static class Conditioning
{
    /// <summary>A low-pass stage, or none if the cut-off is 0 or the ticks hold nothing above it to speak of.</summary>
    public static Stage[] LowPass(TrainingSet data, double cutoffHz) =>
        cutoffHz > 0 && cutoffHz < 0.45 * data.TickRateHz
            ? [LowPassStage.Butterworth(data.Channels.Length, cutoffHz, data.TickRateHz)]
            : [];

    /// <summary>
    /// Stages that give each channel less its running mean, and with <paramref name="keepsLevel"/> the channel itself
    /// before that. There are none for a time constant of 0.
    /// </summary>
    public static Stage[] LessRunningMean(int channels, int timeConstantTicks, bool keepsLevel)
    {
        if (timeConstantTicks == 0)
        {
            return [];
        }

        var mean = new RunningMeanStage(channels, timeConstantTicks);
        if (keepsLevel)
        {
            return [mean];
        }

        float[] secondHalf = new float[2 * channels * channels];
        for (int channel = 0; channel < channels; channel++)
        {
            secondHalf[((channels + channel) * channels) + channel] = 1;
        }

        var choice = new AffineMap(new FloatTensor(secondHalf, 2 * channels, channels), new float[channels]);
        return [mean, new DenseStage(choice, rectified: false)];
    }

    /// <summary>The runs after stages that give an output on every tick.</summary>
    public static TickRun[] Through(this TickRun[] runs, IEnumerable<Stage> stages, TrainingRun run)
    {
        var pipeline = new Pipeline(stages);
        return run.Map(runs.Length, index =>
        {
            var ticks = runs[index];
            float[] state = new float[pipeline.StateSize];
            long[] calls = new long[pipeline.Stages.Count];
            float[] values = new float[ticks.Ticks * pipeline.OutputSize];
            for (int tick = 0; tick < ticks.Ticks; tick++)
            {
                pipeline.Step(ticks.Tick(tick), values.AsSpan(tick * pipeline.OutputSize), state, calls);
            }

            return ticks with
            {
                Values = values,
            };
        });
    }

    /// <summary>The stage that standardises these rows, given as one or more flat blocks.</summary>
    public static StandardizeStage Standardize(IEnumerable<float[]> blocks, int size)
    {
        var moments = new Moments[size];
        foreach (float[] block in blocks)
        {
            for (int index = 0; index < block.Length; index++)
            {
                moments[index % size].Add(block[index]);
            }
        }

        // A deviation that is only rounding error must not be blown up into a signal.
        return new StandardizeStage(
            [.. moments.Select(one => (float)one.Mean)],
            [
                .. moments.Select(one =>
                    one.Deviation > 1e-12 + (1e-6 * Math.Abs(one.Mean)) ? (float)(1 / one.Deviation) : 0
                ),
            ]
        );
    }
}
