using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.Tcn.Teaching;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>
/// Trains a network further on one wearer, with half of each batch from the source if there is one. On the wearer's
/// crops, labels and outputs that their data lacks are taught the general network's own: left to the usual loss, the
/// network would learn that this wearer never climbs stairs.
/// </summary>
internal static class TcnFinetuning
{
    // With no source to hold it, the network fits the noise in a few seconds too. Weights part of the way back to
    // the general ones keep most of the gain and lose most of the harm.
    private const float KeptWithoutSource = 0.7f;

    // Half a minute holds each phase dozens of times, but each mode once or twice.
    private const double ModeRateShare = 1.0 / 3;

    public static Stage[] Run(FinetuneJob job, Settings settings, TrainingRun run)
    {
        var general = Network.From(job.Stages);
        var heads = new Heads(job.Wearer, settings);
        bool keepsSome = job.Wearer.Outputs.Width > job.Wearer.Labels.Length || job.Wearer.LabelCounts().Contains(0);
        var network = job.Freeze(Network.From(job.Stages));
        var standardize = (StandardizeStage)job.Stages[0];
        var wearer = new CropSource(job.Wearer, standardize, settings, settings.Number("finetune_distortion"));
        var source = job.Source is null ? null : new CropSource(job.Source, standardize, settings);
        var training = new TcnTraining(network, settings, run);
        double rate = settings.Number("finetune_rate") * (job.Wearer.ModeOutput < 0 ? 1 : ModeRateShare);
        training.Run(settings.Whole("finetune_steps"), rate, (number, tape, random) =>
        {
            bool isWearers = source is null || number % 2 == 0;
            var crop = (isWearers ? wearer : source!).Draw(tape, random);
            Matrix? kept = isWearers && keepsSome ? general.Forward(crop.Input, tape) : null;
            var outputs = network.Forward(crop.Input, tape);
            heads.Teach(outputs, crop, training.Scale, kept);
            return outputs;
        });
        if (source is null)
        {
            network.MoveTowards(general, 1 - KeptWithoutSource);
        }

        return [.. wearer.Stages, .. network.ToStages()];
    }
}
