using Locomode.Data.Recordings;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting.Watch;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting;

/// <summary>Learns the watch for unfamiliar input from the training recordings alone, whatever the method.</summary>
internal static class WatchFit
{
    // A wearer is familiar when no more than this share of their ticks is flagged.
    private const double FamiliarShare = 0.005;

    // More steps than these on a few minutes would only learn them by heart.
    private const int LeastSteps = 600;
    private const double StepsForEachSecond = 2;

    // Each refit is short, and a wearer who is still flagged after so many is not made familiar by force.
    private const int MostRefits = 5;

    // The fewer the people, the less they show of how people differ. Each of these, over their number, widens the
    // augmentation, or loosens a limit in its detector's spreads. With six the network is believed at even odds.
    private const double Leniency = 0.8;
    private const double NetworkSpreads = 1.8;
    private const double MomentsSpreads = 3;
    private const double PeopleAtEvenOdds = 6;

    // One wearer differs from day to day less than people do from each other.
    private const double WearersLeniency = 0.5;

    public static Detector[] From(TrainingSet data, int steps, TrainingRun run)
    {
        int people = data.Runs.DistinctBy(one => one.Subject).Count();
        var crops = new WatchCrops(data, data.Standardize(), 1 + (Leniency / people));
        if (crops.LabelledTicks == 0)
        {
            return [];
        }

        double labelledS = crops.LabelledTicks / data.TickRateHz;
        var network = CorruptionDetector.Fit(
            crops,
            Math.Min(steps, LeastSteps + (int)(StepsForEachSecond * labelledS)),
            run
        );
        var moments = MomentsDetector.Fit(crops, run.Seed);
        return
        [
            Loosened(network, NetworkSpreads * ((1.0 / people) - (1 / PeopleAtEvenOdds))),
            Loosened(moments, MomentsSpreads / people),
        ];
    }

    /// <summary>The model with a watch that finds these recordings' labelled rows familiar, if it did not.</summary>
    public static Model Familiarize(Model model, IEnumerable<Recording> recordings, TrainingRun run)
    {
        var wearer = TrainingSet.For(model, recordings);
        return new Model(model.Parts with { Detectors = [.. model.Parts.Detectors.Select(Refit)] });

        Detector Refit(Detector general)
        {
            var crops = new WatchCrops(wearer, (StandardizeStage)general.Pipeline.Stages[0], WearersLeniency);
            var detector = general;
            for (int round = 0; round < MostRefits && FlaggedShare(detector, wearer) > FamiliarShare; round++)
            {
                if (general.Pipeline.Stages[^1] is MixtureStage)
                {
                    return MomentsDetector.Refit(general, crops, run.Seed);
                }

                var quiet = run with { Seed = run.Seed + round, Report = _ => { } };
                detector = CorruptionDetector.Refit(detector, general, crops, quiet);
            }

            return detector;
        }
    }

    /// <summary>The share of the labelled ticks on which one detector calls the input unfamiliar.</summary>
    public static double FlaggedShare(Detector detector, TrainingSet data)
    {
        var watch = new FamiliarityWatch(detector, data.TickRateHz, 0);
        long flagged = 0;
        long labelled = 0;
        foreach (var run in data.Runs)
        {
            watch.Reset();
            for (int tick = 0; tick < run.Ticks; tick++)
            {
                watch.Step(run.Tick(tick));
                labelled += run.Teaches(tick) ? 1 : 0;
                flagged += run.Teaches(tick) && watch.Unfamiliar ? 1 : 0;
            }
        }

        return labelled == 0 ? 0 : (double)flagged / labelled;
    }

    private static Detector Loosened(Detector detector, double spreads) =>
        detector with
        {
            Limit = detector.Limit + (float)(spreads * detector.Spread),
        };
}
