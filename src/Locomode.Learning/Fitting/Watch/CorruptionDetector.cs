using Locomode.Data.Statistics;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>
/// A small network that tells corrupted crops from usual ones, and so learns how the channels move together. It gives
/// the log odds of corrupted. Its weights are its own, so it serves every method and costs none of them accuracy.
/// </summary>
internal static class CorruptionDetector
{
    // Small beside the method's network, since a board runs both. It sees a little over a stride.
    private const int Width = 16;
    private const int Blocks = 4;

    // The batch is always cut alike, so that threads change nothing. Half of its crops are corrupted.
    private const int Shards = 2;
    private const int CropsInShard = 10;
    private const double PeakRate = 0.015;

    // The running shape spans about a stride, and means little in its first moments.
    private const double ShapeMemoryS = 1;
    private const double SettlingS = 0.2;

    // In log odds: the unit in which the limit is loosened and evidence is weighed.
    private const float Spread = 1.5f;

    // Short and gentle, so that what the general network knows is kept.
    private const int RefitSteps = 40;
    private const double RefitRate = 0.002;

    public static Detector Fit(WatchCrops crops, int steps, TrainingRun run)
    {
        var network = Network.Convolutional(Shape(crops).OutputSize, Width, Blocks, 1, new SeededRandom(run.Seed));
        Train(network, crops, null, steps, PeakRate, run);
        var pipeline = new Pipeline([.. crops.Front, Shape(crops), .. network.ToStages()]);
        return new Detector(pipeline, 0, Spread, (int)(SettlingS * crops.RateHz));
    }

    /// <summary>
    /// A little more training on one wearer. A corrupted crop is taught as no stranger than it was before, since one
    /// wearer's few movements do not show what else is usual.
    /// </summary>
    public static Detector Refit(Detector detector, Detector general, WatchCrops wearer, TrainingRun run)
    {
        var network = Network.From(detector.Pipeline.Stages);
        Train(network, wearer, Network.From(general.Pipeline.Stages), RefitSteps, RefitRate, run);
        return detector with { Pipeline = new Pipeline([.. wearer.Front, Shape(wearer), .. network.ToStages()]) };
    }

    private static void Train(
        Network network,
        WatchCrops crops,
        Network? general,
        int steps,
        double rate,
        TrainingRun run
    )
    {
        var optimizer = Optimizer.Adam with { WeightDecay = 0.05f, LongestGradient = 1, UsesMuon = true };
        var descent = new GradientDescent(network, optimizer, Shards, run);
        var shape = Shape(crops);
        int settling = (int)(SettlingS * crops.RateHz);
        for (int step = 0; step < steps; step++)
        {
            descent.Step(Optimizer.OneCycle(rate, step, steps), (_, tape, random) =>
            {
                for (int number = 0; number < CropsInShard; number++)
                {
                    bool corrupted = number % 2 == 1;
                    var crop = corrupted ? crops.Corrupted(tape, random) : crops.Usual(tape, random);
                    var input = Through(shape, crop.Values, tape);
                    var before = corrupted ? general?.Forward(input, tape) : null;
                    var odds = network.Forward(input, tape);
                    for (int tick = 0; tick < odds.Rows; tick++)
                    {
                        float wanted = before is { } taught ? Chance(taught.Row(tick)[0]) : corrupted ? 1 : 0;
                        float error = tick >= settling && crop.Counts[tick] ? Chance(odds.Row(tick)[0]) - wanted : 0;
                        odds.Row(tick)[0] = error / (Shards * CropsInShard * odds.Rows);
                    }

                    network.Backward(odds, tape);
                }

                return 0;
            });
            run.Report((step + 1.0) / steps);
        }
    }

    private static RunningShapeStage Shape(WatchCrops crops) =>
        new(crops.Front[^1].OutputSize, Math.Max(2, (int)(ShapeMemoryS * crops.RateHz)));

    private static Matrix Through(Stage stage, Matrix values, Tape tape)
    {
        var output = tape.Rent(values.Rows, stage.OutputSize);
        var state = tape.RentZeroed(1, (int)stage.StateSize).Span;
        for (int tick = 0; tick < values.Rows; tick++)
        {
            stage.Step(values.Row(tick), output.Row(tick), state, tick);
        }

        return output;
    }

    // Held within bounds, since smaller gradients would be denormal, which is slow.
    private static float Chance(float logOdds) => 1 / (1 + MathF.Exp(-Math.Clamp(logOdds, -15, 15)));
}
