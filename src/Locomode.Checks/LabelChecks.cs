using Locomode.Checks.Labels;
using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;

namespace Locomode.Checks;

/// <summary>What held-out decisions tell of a data set's labels. It may be shown them on any thread.</summary>
/// <param name="recordings">The whole set.</param>
internal sealed class LabelChecks(IReadOnlyList<Recording> recordings)
{
    // Fewer recordings than this with a change of mode leave a score all but blind to changes.
    private const double LeastChangingShare = 0.1;

    // A fault of the signals in this share of the set is one that the models have learned to bear.
    private const double CommonFaultShare = 1.0 / 3;

    private readonly List<LabelAgreement> _fits = [];

    /// <summary>A caution if the recordings are of one label each; else null.</summary>
    public static string? NoChanges(IReadOnlyList<Recording> recordings)
    {
        int[] counts =
        [
            .. recordings
                .Select(one => one.Labels.Distinct().Count(label => label is not null))
                .Where(count => count > 0),
        ];
        int changing = counts.Count(count => count > 1);
        bool areClips = changing < LeastChangingShare * counts.Length && recordings.IncludedLabels().Skip(1).Any();
        return areClips
            ? $"{(changing == 0 ? "each" : "nearly every")} recording is of one label, so this score holds "
                + $"{(changing == 0 ? "no" : "almost no")} changes between labels, "
                + "which are where a model is late and wrong. "
                + "Expect less in continuous use, and score some continuous recordings with 'locomode evaluate'"
            : null;
    }

    public void See(Playback playback)
    {
        if (playback.Output.Labels.Length > 1 && new LabelAgreement(playback) is { Seconds: > 0 } fit)
        {
            lock (_fits)
            {
                _fits.Add(fit);
            }
        }
    }

    /// <param name="known">
    /// What was found in the data itself. A model fails on some of that with the labels right.
    /// </param>
    public Finding[] Findings(IReadOnlyList<Finding> known)
    {
        var roster = new Roster(recordings);
        var faulty = known
            .Where(finding =>
                finding.Kind
                    is FindingKind.Mounting
                        or FindingKind.WrappedCounts
                        or FindingKind.Units
                        or FindingKind.Dead
            )
            .SelectMany(finding => finding.Recordings)
            .GroupBy(one => (one.Place, one.Subject), (key, _) => key)
            .ToHashSet();

        var isAsRecorded = DataChecks.AsRecorded(recordings);
        LabelAgreement[] fits =
        [
            .. _fits
                .Where(fit => isAsRecorded(fit.Recording))
                .OrderBy(fit => fit.Recording.Place, StringComparer.Ordinal),
        ];

        bool isRare = faulty.Count < CommonFaultShare * recordings.Count;
        LabelAgreement[] sound =
        [
            .. fits.Where(fit => !isRare || !faulty.Contains((fit.Recording.Place, fit.Recording.Subject))),
        ];
        var unrelated = UnrelatedLabels.Find(sound, roster);
        var lost = unrelated
            .SelectMany(finding => finding.Recordings)
            .Select(one => (one.Place, one.Subject))
            .ToHashSet();
        var giveaways = known
            .Where(finding => finding.Kind == FindingKind.GivesAnswer)
            .SelectMany(finding => finding.Cases);
        return
        [
            .. TellingChannels.Find(recordings, [.. giveaways.SelectMany(one => one.Channels)], roster),
            .. unrelated,
            .. ShiftedLabels.Find(
                [.. sound.Where(fit => !lost.Contains((fit.Recording.Place, fit.Recording.Subject)))],
                roster
            ),
        ];
    }
}
