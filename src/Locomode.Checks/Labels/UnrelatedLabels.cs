using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Scoring;

namespace Locomode.Checks.Labels;

/// <summary>
/// Finds recordings whose labels a held-out model misses wherever they are slid, though it does well on the rest. That
/// may be the model's failing too, so it takes a second sign: the person's other files are right, or the signals
/// themselves do not go with the labels.
/// </summary>
internal static class UnrelatedLabels
{
    // Agreement beyond chance: at most this for unrelated labels.
    private const double PoorKappa = 0.3;

    // Agreement needs a few changes: two seconds of phases, or ten of modes.
    private const double LeastSeconds = 2;
    private const double LeastSecondsOfModes = 10;

    // On input that is mostly unfamiliar, the model's decisions are no evidence.
    private const double MostUnfamiliarShare = 0.5;

    // Labels of the right cadence fit somewhere for a while, even if they are another walk's, but only about half as
    // well as the person's other files.
    private const double FarWorseShare = 0.55;

    // One mode can fill a file, and kappa is then low though most samples are right.
    private const double MostAccuracy = 0.65;

    // A misnamed file is hardly ever taken for its label, and nearly always for one other.
    private const double MisnamedAccuracy = 0.1;
    private const double LeastTakenShare = 0.8;

    // In other people that label is mostly right, and the two are seldom confused either way.
    private const double LeastUsualRecall = 0.7;
    private const double MostUsuallyTaken = 0.03;
    private const double MostTakenBack = 0.1;

    public static Finding[] Find(IReadOnlyList<LabelAgreement> fits, Roster roster)
    {
        LabelAgreement[] telling = [.. fits.Where(fit => fit.Seconds >= LeastSeconds)];
        var byPerson = telling.ToLookup(fit => fit.Recording.Subject);
        double usual = Quantile.Median(byPerson.Select(own => Quantile.Of(own.Select(fit => fit.Skill), 0.5))) ?? 0;
        var cases = telling
            .Where(fit =>
                usual >= LabelAgreement.GoodKappa
                && (fit.HasChanges ? IsUnrelated(fit, Others(fit)) : IsMisnamed(fit, Others(fit), telling))
            )
            .DistinctBy(fit => (fit.Recording.Place, fit.Recording.Subject))
            .ToList();
        Recording[] recordings = [.. cases.Select(fit => fit.Recording)];
        double percent = 100 * cases.Select(fit => fit.Accuracy).DefaultIfEmpty().Average();
        string text =
            $"the labels do not follow the signals, and agree with a model of the rest on {percent:F0}% of samples";
        var found = new Case(recordings, [], text)
        {
            Mends = roster.SetAside(recordings),
            Details = [.. cases.Select(fit => $"{fit.Recording.Place}: {100 * fit.Accuracy:F0}% agree")],
        };
        const string advice = "They may be another trial's, or on a clock that drifts";
        return Finding.Of(FindingKind.UnrelatedLabels, recordings is [] ? [] : [found], roster, advice);

        LabelAgreement[] Others(LabelAgreement fit) =>
            [.. byPerson[fit.Recording.Subject].Where(other => other.Recording.Place != fit.Recording.Place)];
    }

    private static bool IsUnrelated(LabelAgreement fit, LabelAgreement[] others)
    {
        if (fit.IsPhases)
        {
            bool isFarWorse =
                fit.BestKappa < FarWorseShare * Quantile.Of(others.Select(fit => fit.Skill), 0.5)
                && fit.Kappa < PoorKappa;
            return (fit.BestKappa < PoorKappa || isFarWorse)
                && (
                    (LabelAgreement.AreGood(others) && fit.UnfamiliarShare < MostUnfamiliarShare)
                    || StrideLock.Of(fit.Recording).IsLoose
                );
        }

        bool isPoor =
            fit.BestKappa < PoorKappa && fit.BestAccuracy < MostAccuracy && fit.UnfamiliarShare < MostUnfamiliarShare;
        bool areAllPoor = others.Where(other => other.HasChanges).All(other => other.BestKappa < PoorKappa);
        return isPoor && (LabelAgreement.AreGood(others) || areAllPoor) && fit.Seconds > LeastSecondsOfModes;
    }

    // A file of one label that is taken for another throughout, where nobody else's is taken so, nor the other way.
    private static bool IsMisnamed(LabelAgreement fit, LabelAgreement[] others, LabelAgreement[] all)
    {
        var labels = Enumerable.Range(0, fit.Labels.Length);
        int given = labels.MaxBy(fit.SecondsOf);
        int taken = labels.MaxBy(label => fit.Confusion[given, label]);
        if (
            fit.IsPhases
            || fit.Accuracy > MisnamedAccuracy
            || fit.Confusion[given, taken] < LeastTakenShare * fit.Seconds
            || fit.UnfamiliarShare > MostUnfamiliarShare
        )
        {
            return false;
        }

        LabelAgreement[] rest =
        [
            .. all.Where(other =>
                other.Recording.Subject != fit.Recording.Subject && other.Labels.SequenceEqual(fit.Labels)
            ),
        ];
        double Share(int label, int decided) =>
            rest.Sum(other => other.Confusion[label, decided]) / rest.Sum(other => other.SecondsOf(label));
        return LabelAgreement.AreGood(others)
            && Share(given, given) > LeastUsualRecall
            && Share(given, taken) < MostUsuallyTaken
            && Share(taken, given) < MostTakenBack;
    }
}
