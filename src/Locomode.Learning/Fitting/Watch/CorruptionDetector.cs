using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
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

    // Half of the crops are corrupted.
    private const int CropsInShard = 10;
    private const double PeakRate = 0.015;

    // The running shape spans about a stride, and means little in its first moments.
    private const double ShapeMemoryS = 1;
    private const double SettlingS = 0.2;

    // In log odds: the unit in which the limit is loosened and evidence is weighed.
    private const float Spread = 1.5f;

    // Its network already looks back over a stride, and usual input never takes it far beyond its limit. So there is
    // no need to wait when it is sure.
    private static readonly Weighing Prompt = new(MemoryS: 0.4f, MostSpreads: 8);

    // At its strictest it is believed at odds of about five to three.
    private static readonly LimitRule ForModes = new(Share: 0.02, Margin: 0, Least: 0.32, Most: 0.9, ForOnePerson: 1.3);

    // One that has seen only walking finds a wrong set-up far beyond its limit, and an impaired walk near it. Healthy
    // people held out cannot show that.
    private static readonly LimitRule ForWalking = ForModes with { Least = 0.7, Most = 1.2, ForOnePerson = 0.9 };

    public static LimitRule RuleFor(TrainingSet data) => data.Outputs.Modes is null ? ForWalking : ForModes;

    public static Detector Fit(WatchCrops crops, int steps, TrainingRun run)
    {
        var network = Network.Convolutional(Shape(crops).OutputSize, Width, Blocks, 1, new SeededRandom(run.Seed));
        Train(network, crops, null, steps, PeakRate, run);
        var pipeline = new Pipeline([.. crops.Front, Shape(crops), .. network.ToStages()]);
        return new Detector(pipeline, 0, Spread, (int)(SettlingS * crops.RateHz)) { Weighing = Prompt };
    }

    /// <summary>
    /// A little more training on one wearer. A corrupted crop is taught as no stranger than it was before, since one
    /// wearer's few movements do not show what else is usual.
    /// </summary>
    public static Detector Refit(
        Detector detector,
        Detector general,
        WatchCrops crops,
        int steps,
        double rate,
        TrainingRun run
    )
    {
        var network = Network.From(detector.Pipeline.Stages);
        Train(network, crops, Network.From(general.Pipeline.Stages), steps, rate, run);
        return detector with { Pipeline = new Pipeline([.. crops.Front, Shape(crops), .. network.ToStages()]) };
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
        var shape = Shape(crops);
        int settling = (int)(SettlingS * crops.RateHz);
        new WatchTraining(CropsInShard, Draw, Teach).Run(network, steps, rate, run);

        WatchCrop Draw(int number, Tape tape, SeededRandom random)
        {
            var crop = number % 2 == 1 ? crops.Corrupted(tape, random) : crops.Usual(tape, random);
            return crop with { Values = Through(shape, crop.Values, tape) };
        }

        Matrix Teach(WatchCrop crop, Tape tape)
        {
            var before = crop.IsCorrupted ? general?.Forward(crop.Values, tape) : null;
            var outputs = network.Forward(crop.Values, tape);
            var odds = outputs.Span;
            for (int tick = 0; tick < odds.Length; tick++)
            {
                float wanted = before is { } taught ? Chance(taught.Row(tick)[0]) : crop.IsCorrupted ? 1 : 0;
                odds[tick] = tick >= settling && crop.Counts[tick] ? (Chance(odds[tick]) - wanted) / odds.Length : 0;
            }

            return outputs;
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
