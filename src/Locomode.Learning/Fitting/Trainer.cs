using System.Globalization;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting.Watch;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;
using Locomode.Storage;
using Locomode.Watching;

namespace Locomode.Learning.Fitting;

/// <summary>From recordings to a model, by any method. Everything is learned from the recordings it is given.</summary>
internal static class Trainer
{
    // Of the progress that is shown.
    private const double WatchShare = 0.15;

    public static Model Train(
        IReadOnlyList<Recording> recordings,
        Settings settings,
        Rules rules,
        TrainingRun run,
        WatchStore? watches = null
    )
    {
        var plan = new OutputPlan(recordings, settings, rules, run.Warn);
        double sampleRateHz = SampleRateOf(recordings);
        bool phases = plan.Outputs is { Phases: not null } or { Modes: null };
        double tickRateHz = TickRate(settings, sampleRateHz, phases);
        var preparation = PreparationFit.From(recordings, sampleRateHz, settings, run.Tell);
        var guard = GuardFit.From(recordings, sampleRateHz, run).Admitting(preparation);
        var outputs = plan.Outputs.With<NumberOutput>(target => TargetFit.AsChange(target, recordings, preparation));
        var data = Ticks(recordings, outputs, guard, preparation, tickRateHz, run) with { SampleRateHz = sampleRateHz };
        CheckUsable(data, run);

        var mends = CarriedMends.Of(recordings);
        var provenance = new Provenance
        {
            MendsLeftBehind = mends.LeftBehind,
            Method = settings.Method.Name,
            Settings = settings.Values,
            Seed = run.Seed,
            Subjects = recordings.Subjects(),
            Origin = recordings[0].Cycle?.FoundZero is string zero
                ? new Dictionary<string, string> { [Provenance.FoundCycle] = zero }
                : [],
        };
        var model = Calibration.Train(recordings, data, settings, Fit, run.Part(0, 1 - WatchShare));
        if (!settings.IsOn("watch"))
        {
            return model;
        }

        double watchRateHz = WatchRate(tickRateHz, sampleRateHz, phases);
        var watched = watches?.ModelWith(WatchKey(recordings, settings, data, watchRateHz, run), FitWatch)
            ?? FitWatch();
        return WithWatch(model, watched.Parts.Detectors, watched.Parts.Walk, watched.Parts.TickRateHz, data);

        Model FitWatch()
        {
            var ticks =
                watchRateHz == tickRateHz ? data : Ticks(recordings, outputs, guard, preparation, watchRateHz, run);
            var detectors = WatchFit.From(ticks, settings.Whole("watch_steps"), run.Part(1 - WatchShare, 1));
            return WithWatch(model, detectors, UsualWalkFit.From(ticks, run), watchRateHz, data);
        }

        Model Fit(TrainingSet set, Settings own, TrainingRun part)
        {
            var fit = settings.Method.Fit(set, own, part);
            var pipeline = new Pipeline(fit.Stages);
            double scoreRateHz = tickRateHz / pipeline.Hop;
            return new Model(
                new ModelParts
                {
                    Channels = set.Channels,
                    Transitions = fit.Transitions,
                    SampleRateHz = sampleRateHz,
                    TickRateHz = tickRateHz,
                    WarmupS = fit.WarmupS,
                    Mends = mends.Mends,
                    Guard = guard,
                    Preparation = preparation,
                    Pipeline = pipeline,
                    Outputs = set.Outputs.With<LabelOutput>(output => output with { Decoder = Decoder(output) }),
                    Provenance = provenance with { Settings = own.Values },
                }
            );

            DecoderTables Decoder(LabelOutput output) =>
                DecoderFit.From(
                    plan.Courses.ElementAtOrDefault(set.Outputs.IndexOf(output)) ?? plan.Courses[set.ModeOutput],
                    set.Only(output),
                    fit,
                    scoreRateHz,
                    settings
                );
        }
    }

    /// <summary>Refuses labels that cannot be learned, or rules that do not fit them, before any long work.</summary>
    public static void Check(IReadOnlyList<Recording> recordings, Rules rules) => OutputPlan.Check(recordings, rules);

    private static TrainingSet Ticks(
        IReadOnlyList<Recording> recordings,
        OutputList outputs,
        GuardLimits guard,
        Stage[] preparation,
        double tickRateHz,
        TrainingRun run
    )
    {
        var intake = preparation is [] ? null : new Pipeline(preparation);
        TickRun[] runs = [.. run.Map(recordings.Count, RunsOf).SelectMany(own => own)];
        return new TrainingSet
        {
            Channels = recordings[0].Channels,
            Outputs = outputs,
            TickRateHz = tickRateHz,
            Guard = guard.After(preparation, runs),
            Runs = runs,
            Preparation = preparation,
        };

        List<TickRun> RunsOf(int index) => TickRun.From(recordings[index], guard, tickRateHz, outputs, intake);
    }

    // The default method's clock if this one's ticks fit into it, so that methods have the same watch.
    private static double WatchRate(double tickRateHz, double sampleRateHz, bool phases)
    {
        double usualHz = TickRate(new Settings(MethodCatalogue.Default), sampleRateHz, phases);
        double ticks = tickRateHz / usualHz;
        return ticks > 1.5 && Math.Abs(ticks - Math.Round(ticks)) < 1e-9 ? usualHz : tickRateHz;
    }

    private static string WatchKey(
        IReadOnlyList<Recording> recordings,
        Settings settings,
        TrainingSet data,
        double rateHz,
        TrainingRun run
    ) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{DataChecksum.Of(recordings)} {run.Seed} {rateHz} {string.Join(',', data.Loop)} "
                + $"{settings.Values["watch_steps"]} {settings.Values["envelope"]}"
        );

    private static Model WithWatch(
        Model model,
        Detector[] detectors,
        UsualWalk? walk,
        double rateHz,
        TrainingSet data
    ) =>
        new(
            model.Parts with
            {
                Detectors = Array.ConvertAll(detectors, one => one.Retimed(data.TickRateHz / rateHz)),
                MovementScales = model.HasCycle ? data.Standardize().Scale : [],
                Walk = walk,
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
