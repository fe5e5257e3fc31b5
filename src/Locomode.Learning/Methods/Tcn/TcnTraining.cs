using Locomode.Data.Statistics;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>Muon and AdamW on a one-cycle schedule, a crop to a shard.</summary>
internal sealed class TcnTraining(Network network, Settings settings, TrainingRun run)
{
    /// <summary>Runs one crop forward, and returns the gradient of its outputs.</summary>
    public delegate Matrix CropPass(int crop, Tape tape, SeededRandom random);

    /// <summary>What one tick counts for in a step's loss.</summary>
    public float Scale { get; } = 1f / (settings.Whole("batch") * settings.Whole("crop_ticks"));

    public void Run(int steps, double peakRate, CropPass pass)
    {
        var optimizer = Optimizer.Adam with
        {
            WeightDecay = (float)settings.Number("weight_decay"),
            LongestGradient = 1,
            UsesMuon = true,
        };
        var descent = new GradientDescent(network, optimizer, settings.Whole("batch"), run);
        for (int step = 0; step < steps; step++)
        {
            descent.Step(Optimizer.OneCycle(peakRate, step, steps), (crop, tape, random) =>
            {
                network.Backward(pass(crop, tape, random), tape);
                return 0;
            });
            run.Report((step + 1.0) / steps);
        }
    }
}
