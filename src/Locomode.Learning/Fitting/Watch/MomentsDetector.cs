using Locomode.Data.Statistics;
using Locomode.Learning.Numerics.Markov;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>
/// A mixture of Gaussians over each channel's running mean and deviation. It gives their log density, which is low for
/// any posture or size of movement that training did not show, whether or not a corrupted crop was like it.
/// </summary>
internal static class MomentsDetector
{
    // The limit is where this share of the usual crops' points are less likely.
    private const double RareShare = 0.001;

    // The moments span about a stride, and need most of one before they mean anything.
    private const double MemoryS = 1;
    private const double SettlingS = 0.8;

    // A few for each mode. One wearer adds only a few, since each costs a board time at every tick.
    private const int Gaussians = 16;
    private const int WearersGaussians = 3;

    // Points of one crop are alike, so there are many crops with few each: some 400 points for each Gaussian.
    private const int Crops = 2000;
    private const int PointsInCrop = 3;
    private const int Rounds = 8;

    // In log density, where lower is stranger: the unit in which the limit is loosened and evidence is weighed.
    private const float Spread = -4;

    private static readonly Covariances Form = new(Full: false, LeastVariance: 0.02);

    public static LimitRule Rule { get; } = new(Share: 0.003, Margin: 2, Least: -0.5, Most: 1, ForOnePerson: 3.5);

    public static Detector Fit(WatchCrops crops, int seed)
    {
        var moments = new RunningMomentsStage(crops.Front[^1].OutputSize, Math.Max(2, (int)(MemoryS * crops.RateHz)));
        var random = new SeededRandom(seed, Gaussians);
        float[][] points = Points(crops, moments, random);
        var mixture = FitMixture(points, Gaussians, random);
        return new Detector(
            new Pipeline([.. crops.Front, moments, Mixture.ToStage([mixture])]),
            (float)Quantile.Of(points.Select(mixture.LogDensity), RareShare),
            Spread,
            (int)(SettlingS * crops.RateHz)
        );
    }

    /// <summary>Adds a few Gaussians for one wearer, in the place of any earlier wearer's. The rest stay.</summary>
    public static Detector Refit(Detector detector, WatchCrops wearer, int seed)
    {
        var stages = detector.Pipeline.Stages;
        var random = new SeededRandom(seed, WearersGaussians);
        var own = FitMixture(Points(wearer, stages[^2], random), WearersGaussians, random);
        var joined = ((MixtureStage)stages[^1]).Joined(Gaussians, Mixture.ToStage([own]));
        return detector with { Pipeline = new Pipeline([.. stages.SkipLast(1), joined]) };
    }

    private static Mixture FitMixture(float[][] points, int gaussians, SeededRandom random)
    {
        var mixture = Mixture.Start(points, gaussians, 1, Form, random);
        double[] alike = [.. points.Select(_ => 1.0)];
        for (int round = 0; round < Rounds; round++)
        {
            mixture = mixture.Improved(points, alike, Form);
        }

        return mixture;
    }

    private static float[][] Points(WatchCrops crops, Stage moments, SeededRandom random)
    {
        var tape = new Tape();
        List<float[]> points = [];
        float[] output = new float[moments.OutputSize];
        for (int number = 0; number < Crops; number++)
        {
            tape.Begin();
            var crop = crops.Usual(tape, random);
            int ticks = crop.Values.Rows;
            int settled = Math.Min((int)(SettlingS * crops.RateHz), ticks - 1);
            float[] state = new float[moments.StateSize];
            for (int tick = 0; tick < ticks; tick++)
            {
                moments.Step(crop.Values.Row(tick), output, state, tick);
                bool chosen = tick >= settled && crop.Counts[tick] && random.Below(ticks - settled) < PointsInCrop;

                // However short the labelled stretches are, there must be a point to fit.
                if (chosen || (points.Count == 0 && tick == ticks - 1))
                {
                    points.Add([.. output]);
                }
            }
        }

        return [.. points];
    }
}
