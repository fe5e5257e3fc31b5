using Locomode.Data.Recordings;
using Locomode.Learning.Examples;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>Learns the watch for unfamiliar input from the training recordings alone, whatever the method.</summary>
internal static class WatchFit
{
    // More steps than these on a few minutes would only learn them by heart.
    private const int LeastSteps = 600;
    private const double StepsForEachSecond = 2;

    // With fewer, those who are left when a third are held out show too little of how people differ.
    private const int LeastPeopleToHoldOut = 4;

    // The limit of the network that tells corruption is set with a shorter training. Learning from everyone only at
    // the end leaves it less keen.
    private const double TrialShare = 0.2;

    // The last part of the predictor's training takes in the people held out, gently enough to keep its limit's
    // meaning.
    private const double LastShare = 0.25;
    private const double LastRate = 0.004;

    // Over the number of people, this widens the augmentation: the fewer they are, the less they show.
    private const double Leniency = 0.8;

    // A wearer is familiar when no more than this share of their ticks is flagged.
    private const double FamiliarShare = 0.005;

    // Each refit is short and gentle, and a wearer who is still flagged after so many is not made familiar by force.
    private const int MostRefits = 5;
    private const int RefitSteps = 40;
    private const double RefitRate = 0.002;

    // One wearer differs from day to day less than people do from each other.
    private const double WearersLeniency = 0.5;

    /// <summary>In this order the two networks run on different ticks, which keeps the longest step short.</summary>
    public static Detector[] From(TrainingSet data, int steps, TrainingRun run)
    {
        string[] people = [.. data.Runs.Where(one => one.Teaching().Any()).Select(one => one.Subject).Distinct()];
        if (people is [])
        {
            return [];
        }

        var rule = CorruptionDetector.RuleFor(data);
        var crops = Crops(data);
        steps = Math.Min(steps, LeastSteps + (int)(StepsForEachSecond * crops.LabelledTicks / data.TickRateHz));
        if (people.Length < LeastPeopleToHoldOut)
        {
            return
            [
                rule.ForFew(CorruptionDetector.Fit(crops, steps, run.PartOf(0, 2)), people.Length),
                SurpriseDetector.Rule.ForFew(SurpriseDetector.Fit(crops, steps, run.PartOf(1, 2)), people.Length),
                MomentsDetector.Rule.ForFew(MomentsDetector.Fit(crops, run.Seed), people.Length),
            ];
        }

        var heldOut = people.Order(StringComparer.Ordinal).EveryThird().ToHashSet();
        var sides = data.Runs.ToLookup(one => heldOut.Contains(one.Subject));
        var others = Crops(data with { Runs = [.. sides[false]] });
        var unseen = data with { Runs = [.. sides[true]] };
        int last = (int)Math.Ceiling(LastShare * steps);
        var trial = CorruptionDetector.Fit(others, (int)Math.Ceiling(TrialShare * steps), run.Part(0, 0.1));
        var surprise = SurpriseDetector.Fit(others, steps - last, run.Part(0.1, 0.35));
        surprise = surprise.Loosened(SurpriseDetector.Rule.SpreadsOn(unseen, surprise, run));
        var moments = run.Map(2, side => MomentsDetector.Fit(side == 0 ? others : crops, run.Seed));
        return
        [
            CorruptionDetector
                .Fit(crops, steps, run.Part(0.35, 0.9))
                .Loosened(rule.SpreadsOn(unseen, trial, run)),
            SurpriseDetector.Refit(surprise, crops, last, LastRate, run.Part(0.9, 1)),
            moments[1].Loosened(MomentsDetector.Rule.SpreadsOn(unseen, moments[0], run)),
        ];

        WatchCrops Crops(TrainingSet some) => new(some, data.Standardize(), 1 + (Leniency / people.Length));
    }

    /// <summary>The model with a watch that finds these recordings' labelled rows familiar, if it did not.</summary>
    public static Model Familiarize(Model model, IEnumerable<Recording> recordings, TrainingRun run)
    {
        var wearer = TrainingSet.For(model, recordings);
        return new Model(model.Parts with { Detectors = [.. model.Parts.Detectors.Select(Refit)] });

        Detector Refit(Detector general)
        {
            var standardize = (StandardizeStage)general.Pipeline.Stages[0];
            var crops = new WatchCrops(wearer, standardize, WearersLeniency, general.Pipeline.Hop);
            var detector = general;
            for (int round = 0; round < MostRefits && IsFlagged(detector); round++)
            {
                var quiet = run with { Seed = run.Seed + round, Report = _ => { } };
                switch (general.Pipeline.Stages[^1])
                {
                    case MixtureStage:
                        return MomentsDetector.Refit(general, crops, run.Seed);
                    case SurpriseStage:
                        detector = SurpriseDetector.Refit(detector, crops, RefitSteps, LastRate, quiet);
                        break;
                    default:
                        detector = CorruptionDetector.Refit(detector, general, crops, RefitSteps, RefitRate, quiet);
                        break;
                }
            }

            return detector;
        }

        bool IsFlagged(Detector detector) => new DetectorTrace(detector, wearer, run).FlaggedShare() > FamiliarShare;
    }
}
