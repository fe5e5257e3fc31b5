using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.Tcn.Teaching;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>
/// The default: each channel standardised and also given less its running mean, a dense layer, residual causal
/// convolutions of doubling dilation, and a dense layer to the labels. It is trained on augmented crops, so that it
/// meets more kinds of wearer than the recordings hold. It takes any channels.
/// </summary>
internal sealed class TcnMethod : Method, IFinetunable, IMultiOutput
{
    private const double WarmupS = 0.5;

    public override string Name => "tcn";

    public override string Summary => "causal dilated convolution network (the default)";

    public bool KeepsAbsentLabels => true;

    protected override bool SmoothsByDefault => true;

    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Choice("size", ["full", "small"], "small is for half the board: width=16, and steps=7200"),
            Setting.Whole("width", 32, 1, 256, "channels in each block"),
            Setting.Whole("blocks", 7, 1, 12, "residual blocks; each doubles how far back the network sees"),
            Setting.Number("running_mean_ms", 10_000, 0, 600_000, "time constant of the running mean; 0 for none"),
            Setting.Whole("steps", 2400, 1, 1_000_000, "training steps"),
            Setting.Whole("batch", 10, 1, 256, "crops a step"),
            Setting.Whole("crop_ticks", 480, 8, 10_000, "length of a crop"),
            Setting.Number("learning_rate", 0.01, 1e-7, 1, "peak of the one-cycle schedule"),
            Setting.Number("weight_decay", 0.05, 0, 1, "share of each weight lost in a step, in learning rates"),
            Setting
                .Number(Recipe.Lead, 0, 0, 2000, "modes are learned this much early; auto lets people held out choose")
                .OrAuto(),
            Setting.Number("gain_sd", 0.15, 0, 1, "random gain of each channel"),
            Setting.Number("offset_sd", 0.3, 0, 3, "random offset of each channel, in its deviations"),
            Setting.Number("speed_change", 0.15, 0, 0.6, "random change of speed, either way"),
            Setting.Number("slow_share", 0.3, 0, 1, "share of the crops that are slower still, down to 0.42"),
            Setting.Number("rotation_deg", 10, 0, 90, "random turn of each sensor that has x, y and z channels"),
            Setting.Number(
                "blended_share",
                0.7,
                0,
                1,
                "share of a phase model's crops that are blended with other strides"
            ),
            Setting.Number("lag_ms", 20, 0, 200, "random shift in time of each channel, in a phase model's crops"),
            Setting.Choice(
                "splice",
                ["auto", "true", "false"],
                "join recordings of one mode each; auto does, but not for EMG alone"
            ),
            Setting.Choice(
                "cycle",
                ["auto", "learned", "timed"],
                "a cycle from phases; auto takes the better on people held out"
            ),
            Setting.Number("cycle_weight", 1, 0, 100, "of the cycle in the loss, where a column of labels has 1"),
            Setting.Number("target_weight", 2, 0, 100, "of each target in the loss"),
            Setting.Choice(
                Recipe.TargetAugmentation,
                ["auto", Recipe.Robust, Recipe.Light],
                "light gives targets' crops no gain, offset or lag; auto lets people held out choose"
            ),
            Setting.Columns(
                "scales_with_speed",
                "the targets that grow with the pace, or as 1/NAME shrink; auto goes by name"
            ),
            Setting.Whole("finetune_steps", 300, 1, 1_000_000, "training steps in personalize"),
            Setting.Number("finetune_rate", 0.002, 1e-7, 1, "peak learning rate in personalize; modes take a third"),
            Setting.Number(
                "finetune_distortion",
                0.5,
                0,
                1,
                "share of the gain, offset and turn given to the wearer's crops"
            ),
        ];

    // A narrow network learns as much as the usual one, but takes longer to.
    public override IEnumerable<(string Key, string Value)> Presets(IReadOnlyDictionary<string, string> values) =>
        values["size"] == "small" ? [("width", "16"), ("steps", "7200")] : [];

    public override double UsualRateHz(bool phases) => phases ? 100 : 50;

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        var crops = new CropSource(data, data.Standardize(), settings);
        var heads = new Heads(data, settings);
        var network = NewNetwork(crops.Columns, data.Outputs.Width, settings, new SeededRandom(run.Seed));
        var training = new TcnTraining(network, settings, run);
        var trueToSize = data.Outputs.Targets is []
            ? null
            : new CropSource(data, data.Standardize(), TrueToSize(settings));
        bool hasOthers = data.Outputs.Labels.Any(output => output.Labels.Length > 1) || data.Outputs.Cycle is not null;
        training.Run(run.Scaled(settings.Whole("steps")), settings.Number("learning_rate"), (number, tape, random) =>
        {
            var source = number % 2 == 0 || !hasOthers ? trueToSize ?? crops : crops;
            var crop = source.Draw(tape, random) with { IsTrueToSize = source == trueToSize };
            var outputs = network.Forward(crop.Input, tape);
            heads.Teach(outputs, crop, training.Scale);
            return outputs;
        });
        return new MethodResult([.. crops.Stages, .. network.ToStages()], WarmupS) { TimesPhases = true };
    }

    // Every crop of fine-tuning teaches the targets, so a model that learned them lightly augmented stays so.
    public Stage[] Finetune(FinetuneJob job, Settings settings, TrainingRun run) =>
        TcnFinetuning.Run(
            job,
            IsLight(settings) && job.Wearer.Outputs.Targets is not [] ? TrueToSize(settings) : settings,
            run
        );

    public Stage[] Without(IReadOnlyList<Stage> stages, Range values)
    {
        var last = (DenseStage)stages[^1];
        var (first, count) = values.GetOffsetAndLength(last.OutputSize);
        bool Kept(float _, int at) => at % last.OutputSize < first || at % last.OutputSize >= first + count;
        float[] bias = [.. last.Map.Bias.Where(Kept)];
        var weights = new FloatTensor([.. last.Map.Weights.Values.Where(Kept)], last.InputSize, bias.Length);
        return [.. stages.SkipLast(1), new DenseStage(new(weights, bias), rectified: false)];
    }

    // A number such as speed is read from how large the movement is, so it is not true of a crop whose sizes are
    // augmented. Targets are taught on the other half of the crops, which keep their sizes nearly as recorded.
    private static Settings TrueToSize(Settings settings) =>
        IsLight(settings)
            ? settings
                .With("gain_sd", 0)
                .With("offset_sd", 0)
                .With("lag_ms", 0)
                .With("blended_share", 0)
                .With("slow_share", settings.Number("slow_share") / 3)
            : settings.With("gain_sd", settings.Number("gain_sd") / 5).With("blended_share", 0);

    private static bool IsLight(Settings settings) => settings.Values[Recipe.TargetAugmentation] == Recipe.Light;

    public static Network NewNetwork(int inputs, int outputs, Settings settings, SeededRandom random) =>
        Network.Convolutional(inputs, settings.Whole("width"), settings.Whole("blocks"), outputs, random);
}
