using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>
/// Shen et al. (2024): a low-pass filter, then three attention LSTMs on each window. One says steady or transition, one
/// which mode, and one which transition, told through a rule matrix what can follow the last steady mode. It takes any
/// channels. The paper's transitions are the spans between gait events in which the mode changes, and labels such as
/// level>stair_up give them. Without those they are the first moments of each new mode.
/// </summary>
internal sealed class LrealMethod : WindowNetworkMethod
{
    private const int DenseUnits = 100;

    // An epoch of the gate has at most this many steady windows for each in a transition, so that it meets them all.
    private const double GateImbalance = 2;

    // A score that no mode's falls to.
    private const float Never = -1000;

    public override string Name => "lreal";

    public override string Summary => "three attention LSTMs joined by rules of transition (Shen et al., 2024)";

    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Number("window_ms", 500, 1, 10_000, "length of a window"),
            Setting.Number("step_ms", 50, 1, 10_000, "time from one window to the next"),
            Setting.Number("low_pass_hz", 20, 0, 1000, "cut-off of the filter; 0 for none"),
            .. RunningMeanSettings,
            Setting.Number(
                "transition_ms",
                500,
                1,
                10_000,
                "time after a change that is a transition, up to a third of its episode; labels a>b overrule it"
            ),
            Setting.Choice(
                "mode_windows",
                ["steady", "all"],
                "what the mode network learns from; all changes sooner, but not where labels mark transitions"
            ),
            Setting.Switch("attention", true, "off, for the mode and transition networks, gives the ablation RE-LSTM"),
            Setting.Switch("rule_block", true, "off gives the ablation AT-LSTM; both off give the raw LSTM"),
            Setting.Whole(
                "units",
                128,
                4,
                256,
                "units in the first LSTM layer; the next two have a half and a quarter"
            ),
            Setting.Number(
                "learning_rate",
                0.001,
                1e-7,
                1,
                "Adam's rate; RMSprop, for the transition network, takes half"
            ),
            Setting.Number("gain_sd", 0.1, 0, 1, "random gain of each channel in a window; the paper has none"),
            Setting.Number("offset_sd", 0.4, 0, 3, "random offset of each channel, in its deviations; the same"),
            Setting.Whole("batch", 64, 1, 10_000, "windows a step"),
            Setting.Whole("epochs", 12, 1, 10_000, "the most epochs for each network"),
            Setting.Whole("epoch_windows", 8000, 10, 100_000_000, "the most windows in an epoch"),
            Setting.Whole("patience", 10, 1, 10_000, "epochs without a better validation loss before stopping"),
        ];

    public override double UsualRateHz(bool phases) => phases ? 100 : 50;

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        Stage[] conditioning =
        [
            data.Standardize(),
            .. Conditioning.LowPass(data, settings.Number("low_pass_hz")),
            .. RunningMean(data, settings),
        ];
        int steps = settings.Ticks("window_ms", data.TickRateHz);
        var window = new WindowStage(conditioning[^1].OutputSize, steps, settings.Ticks("step_ms", data.TickRateHz));
        var windows = WindowsOf(data, conditioning, window, run);
        var sorted = new TransitionWindows(windows, data, settings.Ticks("transition_ms", data.TickRateHz));
        var networks = new Networks(windows, data.Channels.Length, settings, run);
        bool attention = settings.IsOn("attention");
        bool onAll = settings.Values["mode_windows"] == "all" && sorted.Marks.Length == 0;
        var modeWindows = onAll ? windows.Labelled() : sorted.Steady;
        var (steadyTrunk, steadyHead, _) = networks.Train(0, modeWindows, data.Labels.Length, attention);
        Stage[] steady = [.. steadyTrunk, .. steadyHead[..^1], Without(sorted.Marks, (DenseStage)steadyHead[^1])];
        if (sorted.Changes.Length == 0)
        {
            run.Warn("no recording changes from one label to another, so lreal has only its mode network");
            return new MethodResult([.. conditioning, window, .. steady], steps / data.TickRateHz);
        }

        Window[] both =
        [
            .. sorted.Steady.Select(one => one with { Class = GateOdds.Steady }),
            .. sorted.Changing.Select(one => one with { Class = GateOdds.Changing }),
        ];
        var (gateTrunk, gateHead, validation) = networks.Train(1, both, 2, attention: true);
        double recall = sorted.Marks is [] ? GateOdds.UnmarkedRecall : GateOdds.MarkedRecall;
        var gate = GateOdds.Corrected([.. gateTrunk, .. gateHead], validation, windows, recall, run);
        var rules = sorted.RuleMatrix(settings.IsOn("rule_block"));
        var expectations = Expectations(sorted.Changing, windows, new Pipeline(steady), rules, run);
        var (trunk, head, _) = networks.Train(2, sorted.Changing, sorted.Changes.Length, attention, one =>
            expectations[(one.Run, one.EpisodeStart)]
        );
        var cascade = new CascadeStage(
            [new(gate), new(steady), new(trunk), new(head)],
            steps,
            sorted.Ends(),
            rules
        );
        return new MethodResult([.. conditioning, window, cascade], steps / data.TickRateHz)
        {
            Transitions =
            [
                .. sorted.Changes.Select(one => TransitionName.Of(data.Labels[one.From], data.Labels[one.To])),
            ],
        };
    }

    // The layer, made never to choose these labels.
    private static DenseStage Without(int[] labels, DenseStage last)
    {
        float[] bias = [.. last.Map.Bias.Select((value, label) => labels.Contains(label) ? Never : value)];
        return new DenseStage(new AffineMap(last.Map.Weights, bias), rectified: false);
    }

    // For each transition: the rules applied to what the mode network made of the window just before it.
    private static Dictionary<(int Run, int Start), float[]> Expectations(
        List<Window> changing,
        Windows windows,
        Pipeline steady,
        FloatTensor rules,
        TrainingRun run
    )
    {
        Window[] firsts = [.. changing.DistinctBy(window => (window.Run, window.EpisodeStart))];
        return run.Map(firsts.Length, index =>
            {
                var first = firsts[index];
                float[] modes = new float[steady.OutputSize];
                steady.Apply(
                    windows.Values(first with { LastTick = Math.Max(0, first.EpisodeStart - 1) }),
                    modes,
                    new float[steady.StateSize]
                );
                Softmax.Apply(modes, modes);
                float[] expected = new float[rules.Columns];
                CascadeStage.ApplyRules(rules, modes, expected);
                return KeyValuePair.Create((first.Run, first.EpisodeStart), expected);
            })
            .ToDictionary();
    }

    private sealed class Networks(Windows windows, int channels, Settings settings, TrainingRun run)
    {
        private bool HasLevels => settings.IsOn("keep_level") || settings.Number("running_mean_ms") == 0;

        /// <summary>Trains the network with this number. Only the transition network has a side input.</summary>
        public (Stage[] Trunk, Stage[] Head, List<Window> Validation) Train(
            int number,
            IReadOnlyList<Window> examples,
            int classes,
            bool attention,
            Func<Window, float[]>? side = null
        )
        {
            var random = new SeededRandom(run.Seed, number);
            int steps = windows.Stage.Length;
            int units = settings.Whole("units");
            int[] sizes = [windows.Stage.InputSize, units, units / 2, units / 4];
            Layer[] trunk =
            [
                .. sizes.Zip(
                    sizes.Skip(1),
                    (inputs, outputs) => LstmLayer.Start(inputs, outputs, steps, false, random)
                ),
            ];
            int features = sizes[^1] + (side?.Invoke(examples[0]).Length ?? 0);
            Layer[] head =
            [
                .. features > sizes[^1] ? [new JoinLayer()] : Array.Empty<Layer>(),
                .. attention
                    ? [new AttentionLayer(Weights.Glorot(features, features, random), steps)]
                    : Array.Empty<Layer>(),
                new FlattenLayer(steps),
                new DenseLayer(Weights.Glorot(steps * features, DenseUnits, random), rectified: true),
                new DenseLayer(Weights.Glorot(DenseUnits, classes, random)),
            ];
            var training = new WindowTraining(new Network([.. trunk, .. head]), windows, classes)
            {
                Optimizer = side is null ? Optimizer.Adam : Optimizer.RmsProp,
                Rate = settings.Number("learning_rate") / (side is null ? 1 : 2),
                Batch = settings.Whole("batch"),
                Epochs = settings.Whole("epochs"),
                EpochWindows = settings.Whole("epoch_windows"),
                Patience = settings.Whole("patience"),
                ValidationShare = 0.2,
                StopsOnErrors = true,
                Augmentation = new(settings.Number("gain_sd"), settings.Number("offset_sd"), channels, HasLevels),
                LargestImbalance = number == 1 ? GateImbalance : double.PositiveInfinity,
                SideInput = features > sizes[^1] ? side : null,
            };
            var validation = training.Run(examples, run.PartOf(number, 3));
            return (new Network(trunk).ToStages(), new Network(head).ToStages(), validation);
        }
    }
}
