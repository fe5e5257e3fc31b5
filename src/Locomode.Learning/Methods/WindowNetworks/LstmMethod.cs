using Locomode.Data;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>
/// Sherratt (2022): an LSTM over a window, dropout, and a dense layer over all its steps, trained with Adam on balanced
/// classes until the validation loss stalls. Its settings also give the baseline of Zhu et al. (2024). It takes any
/// channels. The thesis standardises each file by its own mean, which looks ahead; here it is given each less a running
/// mean too, which its section 3.7.2 proposes for a device.
/// </summary>
internal sealed class LstmMethod : WindowNetworkMethod, IFinetunable
{
    // No class has over 50% more windows than another.
    private const double LargestImbalance = 1.5;

    public override string Name => "lstm";

    public override string Summary => "an LSTM over a window (Sherratt, 2022; also the baseline of Zhu et al., 2024)";

    public bool KeepsAbsentLabels => false;

    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Whole("units", 32, 1, 256, "units in each layer"),
            Setting.Whole("layers", 1, 1, 4, "LSTM layers"),
            Setting.Number("window_ms", 1280, 1, 10_000, "length of a window"),
            Setting.Number("step_ms", 50, 1, 10_000, "time from one window to the next"),
            .. RunningMeanSettings,
            Setting.Switch("last_step", false, "give the dense layer the last step only, instead of all"),
            Setting.Choice(
                "output",
                ["classes", "number"],
                "a score for each label, or one number that is rounded to a label"
            ),
            Setting.Switch(
                "transition_class",
                false,
                "add a class for the time around a change, reported in its own column"
            ),
            Setting.Number("transition_ms", 500, 1, 10_000, "how far that class reaches either side of a change"),
            Setting.Number("dropout", 0.5, 0, 0.95, "share dropped before the dense layer"),
            Setting.Switch("balance", true, "draw and weigh windows so that the classes count alike"),
            Setting.Number("learning_rate", 0.001, 1e-7, 1, "Adam's rate"),
            Setting.Whole("batch", 100, 1, 10_000, "windows a step"),
            Setting.Whole("epochs", 40, 1, 10_000, "the most epochs"),
            Setting.Whole("epoch_windows", 20_000, 10, 100_000_000, "the most windows in an epoch"),
            Setting.Switch("early_stopping", true, "set episodes aside, and keep the epoch that is best on them"),
            Setting.Whole("patience", 3, 1, 10_000, "epochs without a better validation loss before stopping"),
        ];

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        bool hasTransitions = settings.IsOn("transition_class");
        bool byNumber = settings.Values["output"] == "number";
        if (hasTransitions && byNumber)
        {
            throw new UsageException(
                "transition_class needs output=classes: a transition has no place among the numbers."
            );
        }

        if (hasTransitions && data.Loop.Length > 0 && settings.Number("transition_ms") > 50)
        {
            throw new UsageException(
                "Phases are so short that all would be transition. Set transition_ms to 50 or less."
            );
        }

        int classes = data.Labels.Length + (hasTransitions ? 1 : 0);
        int steps = settings.Ticks("window_ms", data.TickRateHz);
        Stage[] conditioning = [data.Standardize(), .. RunningMean(data, settings)];
        int inputs = conditioning[^1].OutputSize;
        var window = new WindowStage(inputs, steps, settings.Ticks("step_ms", data.TickRateHz));

        // Phases are numbered in the order of the stride, so that neighbours in time are neighbours in number.
        float[] numbers =
        [
            .. data.Labels.Select(
                (_, label) => (float)(data.Loop.Length > 0 ? Array.IndexOf(data.Loop, label) : label)
            ),
        ];
        Stage[] ending =
            hasTransitions ? [new TransitionClassStage(classes)]
            : byNumber ? [new NearestNumberStage(numbers)]
            : [];
        var network = NewNetwork(inputs, byNumber ? 1 : classes, steps, settings, new SeededRandom(run.Seed));
        Stage[] stages = [.. conditioning, window];
        var (training, windows) = Prepare(network, [.. stages, .. ending], data, settings, run);
        training.Run(windows, run);
        return new MethodResult([.. stages, .. network.ToStages(), .. ending], steps / data.TickRateHz)
        {
            Transitions = hasTransitions ? ["transition"] : [],
        };
    }

    public Stage[] Finetune(FinetuneJob job, Settings settings, TrainingRun run)
    {
        LstmStage[] lstms = [.. job.Stages.OfType<LstmStage>()];
        var dense = job.Stages.OfType<DenseStage>().Last();
        var layers = lstms.Select(lstm => new LstmLayer(new Weights(lstm.Map), lstm.Steps, lstm.LastOnly));
        var network = job.Freeze(Assemble(layers, new Weights(dense.Map), lstms[0].Steps, settings));
        int repeats = FinetuneJob.Repeats(job.Wearer.LabelCounts().Sum(), job.Source?.LabelCounts().Sum() ?? 0);
        var data = job.Wearer with
        {
            Runs = [.. job.Source?.Runs ?? [], .. Enumerable.Repeat(job.Wearer.Runs, repeats).SelectMany(copy => copy)],
        };
        var (training, windows) = Prepare(network, job.Stages, data, settings, run);
        training.Run(windows, run);
        return
        [
            .. job.Stages.TakeWhile(stage => stage != lstms[0]),
            .. network.ToStages(),
            .. job.Stages.SkipWhile(stage => stage != dense).Skip(1),
        ];
    }

    // The training of a network that is to stand among these stages, and the windows for it.
    private (WindowTraining Training, List<Window> Windows) Prepare(
        Network network,
        IReadOnlyList<Stage> stages,
        TrainingSet data,
        Settings settings,
        TrainingRun run
    )
    {
        bool hasTransitions = settings.IsOn("transition_class");
        var conditioning = stages.TakeWhile(stage => stage is not WindowStage);
        var windows = WindowsOf(data, conditioning, stages.OfType<WindowStage>().Single(), run);
        var training = new WindowTraining(network, windows, data.Labels.Length + (hasTransitions ? 1 : 0))
        {
            Optimizer = Optimizer.Adam,
            Rate = settings.Number("learning_rate"),
            Batch = settings.Whole("batch"),
            Epochs = settings.Whole("epochs"),
            EpochWindows = settings.Whole("epoch_windows"),
            Patience = settings.Whole("patience"),
            ValidationShare = settings.IsOn("early_stopping") ? 0.3 : 0,
            LargestImbalance = settings.IsOn("balance") ? LargestImbalance : double.PositiveInfinity,
            WeighsClasses = settings.IsOn("balance"),
            ClassNumbers = stages.OfType<NearestNumberStage>().SingleOrDefault()?.Numbers,
        };
        int reach = settings.Ticks("transition_ms", data.TickRateHz);
        return (training, windows.Labelled().ConvertAll(Classed));

        Window Classed(Window window)
        {
            bool changing = hasTransitions && IsNearChange(windows.Runs[window.Run].Labels, window.LastTick, reach);
            return changing ? window with { Class = data.Labels.Length } : window;
        }
    }

    private static Network Assemble(IEnumerable<LstmLayer> layers, Weights dense, int steps, Settings settings) =>
        new([
            .. layers,
            new FlattenLayer(settings.IsOn("last_step") ? 1 : steps),
            new DropoutLayer(settings.Number("dropout")),
            new DenseLayer(dense),
        ]);

    private static Network NewNetwork(int channels, int outputs, int steps, Settings settings, SeededRandom random)
    {
        int units = settings.Whole("units");
        int count = settings.Whole("layers");
        bool lastStep = settings.IsOn("last_step");
        LstmLayer[] layers =
        [
            .. Enumerable
                .Range(0, count)
                .Select(layer =>
                    LstmLayer.Start(layer == 0 ? channels : units, units, steps, lastStep && layer == count - 1, random)
                ),
        ];
        return Assemble(layers, Weights.Glorot(lastStep ? units : steps * units, outputs, random), steps, settings);
    }

    private static bool IsNearChange(int[] labels, int tick, int reach) =>
        labels
            .AsSpan(Math.Max(0, tick - reach)..Math.Min(labels.Length, tick + reach + 1))
            .ContainsAnyExcept(labels[tick], -1);
}
