using Locomode.Kernels;
using Locomode.Learning.Networks;
using Locomode.Learning.Personalizing;
using Locomode.Learning.Training;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>
/// Trains a network further on one wearer, with half of each batch from the source if there is one. On the wearer's
/// crops, labels that their data lacks are taught the general network's own scores: left to the usual loss, the
/// network would learn that this wearer never climbs stairs.
/// </summary>
internal sealed class TcnFinetuning
{
    // With no source to hold it, the network fits the noise in a few seconds too. Weights part of the way back to
    // the general ones keep most of the gain and lose most of the harm.
    private const float KeptWithoutSource = 0.7f;

    // Half a minute holds each phase dozens of times, but each mode once or twice.
    private const double ModeRateShare = 1.0 / 3;

    private readonly Network _general;
    private readonly bool[] _absent;

    private TcnFinetuning(FinetuneJob job)
    {
        _general = Network.From(job.Stages);
        _absent = [.. job.Wearer.TargetCounts().Select(count => count == 0)];
    }

    public static Stage[] Run(FinetuneJob job, Settings settings, TrainingRun run)
    {
        var finetuning = new TcnFinetuning(job);
        var network = job.Freeze(Network.From(job.Stages));
        var standardize = (StandardizeStage)job.Stages[0];
        var wearer = new CropSource(job.Wearer, standardize, settings, settings.Number("finetune_distortion"));
        var source = job.Source is null ? null : new CropSource(job.Source, standardize, settings);
        var training = new TcnTraining(network, settings, run);
        double rate = settings.Number("finetune_rate") * (job.Wearer.Loop.Length > 0 ? 1 : ModeRateShare);
        training.Run(settings.Whole("finetune_steps"), rate, (number, tape, random) =>
        {
            bool isWearers = source is null || number % 2 == 0;
            var (input, targets) = (isWearers ? wearer : source!).Draw(tape, random);
            var general =
                isWearers && finetuning._absent.Contains(true) ? finetuning._general.Forward(input, tape) : default;
            var scores = network.Forward(input, tape);
            return general.Rows == 0
                ? (scores, CrossEntropy.Apply(scores, targets, training.Scale))
                : (scores, finetuning.KeepingLoss(scores, general, targets, training.Scale));
        });
        if (source is null)
        {
            network.MoveTowards(finetuning._general, 1 - KeptWithoutSource);
        }

        return [.. wearer.Stages, .. network.ToStages()];
    }

    // Cross-entropy against the general network's chances for the absent labels, with the rest on the true one.
    private double KeepingLoss(Matrix scores, Matrix general, int[] targets, float scale)
    {
        double loss = CrossEntropy.Apply(scores, targets, scale);
        foreach (var (row, target) in targets.Index().Where(tick => tick.Item >= 0))
        {
            var chances = general.Row(row);
            var gradient = scores.Row(row);
            Softmax.Apply(chances, chances);
            for (int label = 0; label < chances.Length; label++)
            {
                float kept = _absent[label] && chances[label] > 1e-10f ? scale * chances[label] : 0;
                gradient[label] -= kept;
                gradient[target] += kept;
            }
        }

        return loss;
    }
}
