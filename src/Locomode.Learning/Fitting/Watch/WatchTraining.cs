using System.Numerics.Tensors;
using Locomode.Data.Statistics;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>
/// Trains one of the watch's networks. They are so small that drawing a crop takes as long as learning from it. So a
/// pool is drawn for each round of steps, and each crop in it serves twice; four times left the watch less keen.
/// </summary>
/// <param name="CropsInShard">A batch is two shards of so many crops.</param>
/// <param name="Draw">Gives the crop with this number as the network takes it.</param>
/// <param name="Teach">Runs a crop forward, and returns the gradient of its mean loss.</param>
internal sealed record WatchTraining(
    int CropsInShard,
    Func<int, Tape, SeededRandom, WatchCrop> Draw,
    Func<WatchCrop, Tape, Matrix> Teach
)
{
    // The batch is always cut alike, so that threads change nothing.
    private const int Shards = 2;
    private const int StepsInRound = 40;
    private const int UsesOfCrop = 2;

    public void Run(Network network, int steps, double peakRate, TrainingRun run)
    {
        var optimizer = Optimizer.Adam with { WeightDecay = 0.05f, LongestGradient = 1, UsesMuon = true };
        var descent = new GradientDescent(network, optimizer, Shards, run);
        Tape[] stores = [.. Enumerable.Range(0, Shards).Select(_ => new Tape())];
        WatchCrop[][] pools = [];
        for (int step = 0; step < steps; step++)
        {
            if (step % StepsInRound == 0)
            {
                pools = run.Map(Shards, shard => Pool(stores[shard], new SeededRandom(run.Seed, -step, shard)));
            }

            descent.Step(Optimizer.OneCycle(peakRate, step, steps), (shard, tape, _) =>
            {
                for (int number = 0; number < CropsInShard; number++)
                {
                    var crop = pools[shard][((step * CropsInShard) + number) % pools[shard].Length];
                    var gradient = Teach(crop, tape);
                    TensorPrimitives.Multiply(gradient.Span, 1f / (Shards * CropsInShard), gradient.Span);
                    network.Backward(gradient, tape);
                }

                return 0;
            });
            run.Report((step + 1.0) / steps);
        }
    }

    private WatchCrop[] Pool(Tape store, SeededRandom random)
    {
        store.Begin();
        int crops = CropsInShard * StepsInRound / UsesOfCrop;
        return [.. Enumerable.Range(0, crops).Select(number => Draw(number, store, random))];
    }
}
