using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;
using Locomode.Storage;

namespace Locomode.Learning.Fitting;

/// <summary>From recordings to a model, by any method. Everything is learned from the recordings it is given.</summary>
internal static class Trainer
{
    // Of the progress that is shown.
    private const double WatchShare = 0.15;

    public static Model Train(IReadOnlyList<Recording> recordings, Settings settings, Rules rules, TrainingRun run)
    {
        var plan = new OutputPlan(recordings, settings, rules, run.Warn);
        double sampleRateHz = SampleRateOf(recordings);
        double tickRateHz = TickRate(settings, sampleRateHz, phases: plan.HasPhases || !plan.HasModes);
        var preparation = PreparationFit.From(recordings, sampleRateHz, settings, run.Tell);
        var guard = GuardFit.From(recordings, sampleRateHz, run).Admitting(preparation);
        var data = Ticks(recordings, plan, guard, preparation, tickRateHz, run);
        CheckUsable(data, run);

        var provenance = new Provenance
        {
            Method = settings.Method.Name,
            Settings = settings.Values,
            Seed = run.Seed,
            Subjects = recordings.Subjects(),
            LabelColumn = recordings.LabelColumn() ?? "",
        };
        var calibration = settings.IsOn("calibrate") ? Calibration.Plan(recordings, data) : null;
        bool choosesCycle = plan.Further.Cycle is { IsLearned: true, Column: "" } && settings.Values["cycle"] == "auto";
        var learning = run.Part(0, 1 - WatchShare);
        double share = calibration is null ? 1 : 1 / (1 + Calibration.Effort);
        var model = Fit(data, learning.Part(0, share));
        model =
            calibration?.Apply(model, Fit, choosesCycle, learning.Part(share, 1))
            ?? (choosesCycle ? Calibration.WithTimedCycle(model) : model);
        return settings.IsOn("watch") ? Watched(model, data, settings, run.Part(1 - WatchShare, 1)) : model;

        Model Fit(TrainingSet set, TrainingRun part)
        {
            var fit = settings.Method.Fit(set, settings, part);
            var pipeline = new Pipeline(fit.Stages);
            double scoreRateHz = tickRateHz / pipeline.Hop;
            DecoderTables[] decoders =
            [
                .. plan.Courses.Select(
                    (course, column) => DecoderFit.From(course, set.Only(column), fit, scoreRateHz, settings)
                ),
            ];
            return new Model(
                new ModelParts
                {
                    Channels = set.Channels,
                    Labels = set.Labels,
                    Transitions = fit.Transitions,
                    SampleRateHz = sampleRateHz,
                    TickRateHz = tickRateHz,
                    WarmupS = fit.WarmupS,
                    Guard = guard,
                    Preparation = preparation,
                    Pipeline = pipeline,
                    Decoder = decoders[0],
                    Outputs = new ModelOutputs
                    {
                        Labels =
                        [
                            .. plan.Further.Labels.Zip(decoders[1..], (one, decoder) =>
                                new LabelOutput(one.Name, one.Labels, decoder)
                            ),
                        ],
                        Cycle = plan.Further.Cycle,
                        Targets = plan.Further.Targets,
                        ModeChangesIn = plan.ModeChangesIn,
                        StepEvent = plan.StepEvent,
                    },
                    Provenance = provenance,
                }
            );
        }
    }

    /// <summary>Refuses labels that cannot be learned, or rules that do not fit them, before any long work.</summary>
    public static void Check(IReadOnlyList<Recording> recordings, Rules rules) => OutputPlan.Check(recordings, rules);

    private static TrainingSet Ticks(
        IReadOnlyList<Recording> recordings,
        OutputPlan plan,
        GuardLimits guard,
        Stage[] preparation,
        double tickRateHz,
        TrainingRun run
    )
    {
        var first = plan.Labels[0];
        var intake = preparation is [] ? null : new Pipeline(preparation);
        string?[] firstPhases = [.. plan.Labels.Select(one => one.Loop is [var phase, ..] ? one.Labels[phase] : null)];
        TickRun[] runs = [.. run.Map(recordings.Count, RunsOf).SelectMany(own => own)];
        return new TrainingSet
        {
            Channels = recordings[0].Channels,
            Labels = first.Labels,
            TickRateHz = tickRateHz,
            Guard = guard.After(preparation, runs),
            Runs = runs,
            Forbidden = first.Forbidden,
            Loop = first.Loop,
            Further = plan.Further,
            Preparation = preparation,
        };

        List<TickRun> RunsOf(int index)
        {
            var recording = plan.Further.Completed(recordings[index], firstPhases);
            return TickRun.From(recording, guard, tickRateHz, first.Labels, intake, plan.Further);
        }
    }

    private static Model Watched(Model model, TrainingSet data, Settings settings, TrainingRun run) =>
        new(
            model.Parts with
            {
                Detectors = WatchFit.From(data, settings.Whole("watch_steps"), run),
                MovementScales = model.HasCycle ? data.Standardize().Scale : [],
                Walk = UsualWalkFit.From(data, run),
            }
        );

    // The rate of the middle row, so that a few short or odd files do not decide it.
    private static double SampleRateOf(IReadOnlyList<Recording> recordings)
    {
        var timed = recordings.Where(recording => recording.RateHz is not null).OrderBy(one => one.RateHz).ToList();
        long rowsToGo = timed.Sum(recording => (long)recording.Rows) / 2;
        double? rateHz = timed.Find(recording => (rowsToGo -= recording.Rows) <= 0)?.RateHz;
        return rateHz is >= ModelParts.LowestRateHz and <= ModelParts.HighestRateHz
            ? rateHz.Value
            : throw new InputException(
                "The recordings are too short, or their times give no usable rate. Check --time."
            );
    }

    // A whole number of samples a tick, so that every tick is made alike.
    private static double TickRate(Settings settings, double sampleRateHz, bool phases)
    {
        double chosenHz = settings.Number("rate_hz");
        double samplesPerTick = Math.Max(1, Math.Round(sampleRateHz / settings.Method.UsualRateHz(phases)));
        return chosenHz > 0 ? Math.Max(chosenHz, ModelParts.LowestRateHz) : sampleRateHz / samplesPerTick;
    }

    private static void CheckUsable(TrainingSet data, TrainingRun run)
    {
        string[] constant = [.. data.Channels.Where((_, channel) => data.Guard.Deviation[channel] == 0)];
        if (constant.Length == data.Channels.Length)
        {
            throw new InputException("Every channel is constant, so there is nothing to tell the labels apart by.");
        }

        if (constant.Length > 0)
        {
            run.Warn($"constant, and so of no use to the model: {Names.List(constant)}");
        }

        int labels = data.Labels.Length;
        foreach (var (label, name) in data.Labels.Index().Where(_ => labels > 1))
        {
            int[] others = [.. Enumerable.Range(0, labels).Where(other => other != label)];
            if (
                others.All(from => data.Forbidden[(from * labels) + label])
                || others.All(to => data.Forbidden[(label * labels) + to])
            )
            {
                run.Warn($"the rules leave no way into '{name}', or none out of it");
            }
        }

        int[] counts = data.LabelCounts();
        if (counts.Sum() == 0)
        {
            throw new InputException("No labelled row has a value in every channel. Choose channels with --channels.");
        }

        string[] rare = [.. data.Labels.Where((_, label) => counts[label] < data.TickRateHz / 2)];
        if (rare.Length > 0)
        {
            run.Warn($"under half a second of usable samples, too little to learn from: {Names.List(rare)}");
        }
    }
}
