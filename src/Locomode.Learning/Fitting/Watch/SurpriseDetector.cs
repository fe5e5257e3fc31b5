using Locomode.Data.Statistics;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>
/// A small network that foresees each channel, and the size of its own error, on usual crops alone. It fails on any
/// movement that training did not show, so nobody has to think of that movement beforehand.
/// </summary>
internal static class SurpriseDetector
{
    // It sees a little over a stride. Wider, it tells wrong set-ups little better, and a board runs it too.
    private const int Width = 16;
    private const int Blocks = 4;

    // Far enough ahead that carrying on in a straight line does not do, and near enough to be within one step.
    private const double HorizonS = 0.2;

    // Without these it learns to foresee an angle by its velocity alone, and is surprised by slow walkers.
    private const double SlowShare = 0.15;

    private const int CropsInShard = 4;
    private const double PeakRate = 0.015;

    // In expected errors. Usual crops give about 1.
    private const float Limit = 1.6f;
    private const float Spread = 1;

    public static LimitRule Rule { get; } = new(Share: 0.01, Margin: 0.1, Least: 0.05, Most: 0.6, ForOnePerson: 0.5);

    public static Detector Fit(WatchCrops crops, int steps, TrainingRun run)
    {
        int channels = crops.Front[^1].OutputSize;
        var network = Network.Convolutional(channels, Width, Blocks, 2 * channels, new SeededRandom(run.Seed, Blocks));
        var stage = Trained(network, crops, steps, PeakRate, run);
        return new Detector(new Pipeline([.. crops.Front, stage]), Limit, Spread, 2 * stage.HorizonTicks);
    }

    /// <summary>The detector after more training on these crops.</summary>
    public static Detector Refit(Detector detector, WatchCrops crops, int steps, double rate, TrainingRun run)
    {
        var network = Network.From(((SurpriseStage)detector.Pipeline.Stages[^1]).Predictor.Stages);
        return detector with { Pipeline = new Pipeline([.. crops.Front, Trained(network, crops, steps, rate, run)]) };
    }

    private static SurpriseStage Trained(Network network, WatchCrops crops, int steps, double rate, TrainingRun run)
    {
        int horizon = Math.Max(1, (int)Math.Round(HorizonS * crops.RateHz));
        var training = new WatchTraining(
            CropsInShard,
            (_, tape, random) => random.Chance(SlowShare) ? crops.Slow(tape, random) : crops.Usual(tape, random),
            (crop, tape) => Gradient(network.Forward(crop.Values, tape), crop, horizon)
        );
        training.Run(network, steps, rate, run);
        return new SurpriseStage(new Pipeline(network.ToStages()), horizon);
    }

    // Of the absolute error for each change, and of Laplace's likelihood for the logarithm of its scale.
    private static Matrix Gradient(Matrix outputs, WatchCrop crop, int horizon)
    {
        int channels = crop.Values.Columns;
        float scale = 1f / (outputs.Rows * channels);
        for (int tick = 0; tick < outputs.Rows; tick++)
        {
            var row = outputs.Row(tick);
            if (tick + horizon >= outputs.Rows || !crop.Counts[tick] || !crop.Counts[tick + horizon])
            {
                row.Clear();
                continue;
            }

            var now = crop.Values.Row(tick);
            var later = crop.Values.Row(tick + horizon);
            var logErrors = row[channels..];
            for (int channel = 0; channel < channels; channel++)
            {
                float bounded = float.ClampNative(
                    logErrors[channel],
                    SurpriseStage.LeastLogError,
                    SurpriseStage.MostLogError
                );
                float ratio = (now[channel] + row[channel] - later[channel]) * MathF.Exp(-bounded);
                row[channel] = scale * float.ClampNative(2 * ratio, -1, 1);

                // Beyond its bounds the expected error is drawn back, or it would drift for ever.
                float shortfall = float.MinNative(Math.Abs(ratio), SurpriseStage.LargestRatio) - 1;
                logErrors[channel] = scale * (logErrors[channel] - bounded - shortfall) / 2;
            }
        }

        return outputs;
    }
}
