using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Aligning;
using Locomode.Learning.Training;
using Locomode.Learning.Watching;
using Locomode.Stages;
using Locomode.Storage;

namespace Locomode.Learning.Building;

/// <summary>From recordings to a model, by any method. Everything is learned from the recordings it is given.</summary>
internal static class Trainer
{
    // Of the progress that is shown.
    private const double WatchShare = 0.15;

    public static Model Train(IReadOnlyList<Recording> recordings, Settings settings, Rules rules, TrainingRun run)
    {
        string[] labels = LabelCourse.LabelsOf(recordings);
        double sampleRateHz = SampleRateOf(recordings);
        var course = new LabelCourse(recordings, labels);
        int[] loop = rules.Loop(labels) ?? course.FindLoop(run.Warn);
        double tickRateHz = TickRate(settings, sampleRateHz, phases: loop.Length > 0);
        var guard = GuardFit.From(recordings, sampleRateHz, run);
        var data = new TrainingSet
        {
            Channels = recordings[0].Channels,
            Labels = labels,
            TickRateHz = tickRateHz,
            Guard = guard,
            Runs =
            [
                .. run.Map(recordings.Count, i => TickRun.From(recordings[i], guard, tickRateHz, labels))
                    .SelectMany(r => r),
            ],
            Forbidden = rules.Forbidden(labels),
            Loop = loop,
        };
        CheckUsable(data, run);

        var provenance = new Provenance
        {
            Method = settings.Method.Name,
            Settings = settings.Values,
            Seed = run.Seed,
            Subjects = recordings.Subjects(),
            LabelColumn = recordings.Select(one => one.Notes.LabelColumn).FirstOrDefault(name => name is not null)
                ?? "",
        };
        var rehearsal = settings.IsOn("calibrate") ? Rehearsal.Plan(recordings, data) : null;
        var learning = run.Part(0, 1 - WatchShare);
        double share = rehearsal is null ? 1 : 1 / (1 + Rehearsal.Effort);
        var model = Fit(data, learning.Part(0, share));
        model = rehearsal?.Calibrate(model, Fit, learning.Part(share, 1)) ?? model;
        return settings.IsOn("watch") ? Watched(model, data, settings, run.Part(1 - WatchShare, 1)) : model;

        Model Fit(TrainingSet set, TrainingRun part)
        {
            var fit = settings.Method.Fit(set, settings, part);
            var pipeline = new Pipeline(fit.Stages);
            return new Model(
                new ModelParts
                {
                    Channels = set.Channels,
                    Labels = labels,
                    Transitions = fit.Transitions,
                    SampleRateHz = sampleRateHz,
                    TickRateHz = tickRateHz,
                    WarmupS = fit.WarmupS,
                    Guard = guard,
                    Pipeline = pipeline,
                    Decoder = DecoderFit.From(course, set, fit, tickRateHz / pipeline.Hop, settings),
                    Provenance = provenance,
                }
            );
        }
    }

    /// <summary>Refuses labels that cannot be learned, or rules that do not fit them, before any long work.</summary>
    public static void Check(IReadOnlyList<Recording> recordings, Rules rules) =>
        rules.Check(LabelCourse.LabelsOf(recordings));

    private static Model Watched(Model model, TrainingSet data, Settings settings, TrainingRun run) =>
        new(
            model.Parts with
            {
                Detectors = WatchFit.From(data, settings.Whole("watch_steps"), run),
                MovementScales = model.IsPhaseModel ? data.Standardize().Scale : [],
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
        foreach (var (label, name) in data.Labels.Index())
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

        int[] counts = data.TargetCounts();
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
