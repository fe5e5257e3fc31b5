using Locomode.Learning.Examples;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Contract;

/// <summary>A method whose trained stages can be trained further.</summary>
internal interface IFinetunable
{
    /// <summary>Whether it can keep labels that the wearer's data lacks with no source to remind it of them.</summary>
    bool KeepsAbsentLabels { get; }

    Stage[] Finetune(FinetuneJob job, Settings settings, TrainingRun run);
}

/// <summary>What to train further, and on what.</summary>
/// <param name="Stages">The general model's stages.</param>
/// <param name="Wearer">The wearer's ticks.</param>
/// <param name="Source">Other people's, mixed in so that nothing is forgotten; null if there are none.</param>
/// <param name="Trains">Whether a layer is trained, given whether it is the last.</param>
internal sealed record FinetuneJob(
    IReadOnlyList<Stage> Stages,
    TrainingSet Wearer,
    TrainingSet? Source,
    Func<bool, bool> Trains
)
{
    // A few seconds among hours would change nothing, so the wearer's recordings are repeated up to this share.
    private const double WearersShare = 0.3;
    private const int MostRepeats = 100;

    /// <summary>How many times the wearer's data must be given to make up its share beside the source's.</summary>
    public static int Repeats(double wearer, double source) =>
        (int)
            Math.Clamp(Math.Round(WearersShare / (1 - WearersShare) * source / Math.Max(wearer, 1e-9)), 1, MostRepeats);

    public Network Freeze(Network network)
    {
        var last = network.Weights.Last();
        foreach (var weights in network.Weights)
        {
            weights.Frozen = !Trains(weights == last);
        }

        return network;
    }
}
