using Locomode.Learning.Networks;
using Locomode.Learning.Training;
using Locomode.Stages;

namespace Locomode.Learning.Personalizing;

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
