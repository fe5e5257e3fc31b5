using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Scoring;

namespace Locomode.Checks;

/// <summary>
/// Finds recordings whose labels a held-out model misses wherever they are slid, though it does well on the rest. That
/// may be the model's failing too, so it takes a second sign: the person's other files are right, or the signals
/// themselves do not go with the labels.
/// </summary>
internal static class UnrelatedLabels
{
    private const double LeastSeconds = 2;

    // Agreement beyond chance: at most this for unrelated labels.
    private const double PoorKappa = 0.3;

    private const double MostUnfamiliarShare = 0.5;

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
            // Labels of the right cadence fit somewhere for a while, even if they are another walk's.
            bool isFarWorse =
                fit.BestKappa < 0.55 * Quantile.Of(others.Select(fit => fit.Skill), 0.5) && fit.Kappa < PoorKappa;
            return (fit.BestKappa < PoorKappa || isFarWorse)
                && (
                    (LabelAgreement.AreGood(others) && fit.UnfamiliarShare < MostUnfamiliarShare)
                    || StrideLock.Of(fit.Recording).IsLoose
                );
        }

        bool isPoor = fit.BestKappa < PoorKappa && fit.BestAccuracy < 0.65 && fit.UnfamiliarShare < MostUnfamiliarShare;
        bool areAllPoor = others.Where(other => other.HasChanges).All(other => other.BestKappa < PoorKappa);
        return isPoor && (LabelAgreement.AreGood(others) || areAllPoor) && fit.Seconds > 5 * LeastSeconds;
    }

    // A file of one label that is taken for another throughout, where nobody else's is taken so, nor the other way.
    private static bool IsMisnamed(LabelAgreement fit, LabelAgreement[] others, LabelAgreement[] all)
    {
        var labels = Enumerable.Range(0, fit.Labels.Length);
        int given = labels.MaxBy(fit.SecondsOf);
        int taken = labels.MaxBy(label => fit.Confusion[given, label]);
        if (
            fit.IsPhases
            || fit.Accuracy > 0.1
            || fit.Confusion[given, taken] < 0.8 * fit.Seconds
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
            && Share(given, given) > 0.7
            && Share(given, taken) < 0.03
            && Share(taken, given) < 0.1;
    }
}
