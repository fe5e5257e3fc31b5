using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Scoring;

namespace Locomode.Checks.Labels;

/// <summary>
/// Finds people and files whose labels change earlier or later, against a held-out model's decisions, than the rest's
/// do.
/// Unusual gait moves one or two kinds of change; a clock that is off moves all of them alike.
/// </summary>
internal static class ShiftedLabels
{
    // Fewer changes give no median to trust.
    private const int LeastChanges = 4;

    // A shift is this many standard errors, since many people and files are tried.
    private const double LeastErrors = 4;

    // A file's is also this many deviations of the files from their people, where enough files show that.
    private const double LeastDeviations = 5;
    private const int LeastDepartures = 10;

    // A clock moves everything: this share of a person's files and of the kinds of change, and nearly that of the
    // changes, each by at least so much of the shift.
    private const double AgreeingShare = 0.75;
    private const double FollowingShare = 0.7;
    private const double LeastOfShift = 0.4;

    // The least shifts that matter, in a person and in one file.
    private static readonly (double PersonS, double FileS) OfPhases = (0.04, 0.06);
    private static readonly (double PersonS, double FileS) OfModes = (0.25, 0.4);

    public static Finding[] Find(IReadOnlyList<LabelAgreement> fits, Roster roster)
    {
        // The model is later at some changes than at others, for everyone.
        var usualS = fits.SelectMany(fit => fit.Lags, (fit, lag) => (fit.Recording.Subject, lag.Label, lag.LagS))
            .GroupBy(lag => lag.Label)
            .ToDictionary(
                same => same.Key,
                same => Median(same.GroupBy(lag => lag.Subject).Select(own => Median(own.Select(lag => lag.LagS))))
            );
        Lags[] files =
        [
            .. fits.GroupBy(fit => (fit.Recording.Place, fit.Recording.Subject))
                .Select(own => new Lags(
                    [own.First().Recording],
                    [.. own.SelectMany(fit => fit.Lags).Select(lag => (lag.Label, lag.LagS - usualS[lag.Label]))]
                )),
        ];
        var (personS, fileS) = fits is [{ IsPhases: true }, ..] ? OfPhases : OfModes;
        var people = files.GroupBy(file => file.Recordings[0].Subject).ToList();

        // How much one change differs from the next within a file, and a file from its person's others.
        double scatterS =
            ChannelSummary.DeviationsPerMad
            * Median(
                files
                    .Where(file => file.All.Length > 2)
                    .SelectMany(file => file.All.Select(lag => Math.Abs(lag.LagS - file.MedianS)))
            );
        double[] departures = [.. people.Where(own => own.Count() > 3).SelectMany(Departures)];
        fileS = Math.Max(
            fileS,
            departures.Length > LeastDepartures
                ? LeastDeviations * ChannelSummary.DeviationsPerMad * Median(departures)
                : 0
        );
        List<(Recording[] Recordings, double LagS)> found = [];
        foreach (var own in people)
        {
            var person = new Lags([.. own.SelectMany(file => file.Recordings)], [.. own.SelectMany(file => file.All)]);
            Lags[] timed = [.. own.Where(file => file.All.Length >= LeastChanges)];
            bool isShared =
                timed.Count(file => file.MedianS / person.MedianS is > LeastOfShift and < 1 / LeastOfShift)
                >= AgreeingShare * timed.Length;
            bool isShifted = people.Count > 2 && isShared && person.Departs(0, personS, scatterS);
            double ownS = isShifted || timed.Length > 3 ? person.MedianS : 0;
            Lags[] odd =
            [
                .. timed.Where(file =>
                    file.Departs(ownS, fileS, scatterS) && (isShifted || file.Departs(0, fileS, scatterS))
                ),
            ];
            if (isShifted)
            {
                found.Add(([.. own.Except(odd).SelectMany(file => file.Recordings)], person.MedianS));
            }

            found.AddRange(
                odd.Where(file => Math.Abs(file.MedianS) >= personS).Select(file => (file.Recordings, file.MedianS))
            );
        }

        var cases = found
            .Where(one => one.Recordings.Length > 0)
            .OrderByDescending(one => Math.Abs(one.LagS))
            .Select(one => Describe(one.Recordings, one.LagS, roster));
        string advice = LabelAgreement.AreGood(fits)
            ? "That is against the rest, by a model that never saw them. Check how the clocks were matched"
            : "But the model that says so is weak, and may itself be at fault. Confirm it with a better one first";
        return Finding.Of(FindingKind.ShiftedLabels, cases, roster, advice);
    }

    private static Case Describe(Recording[] recordings, double lagS, Roster roster)
    {
        long lagMs = 10 * (long)Math.Round(100 * lagS);
        return new Case(recordings, [], $"the labels are about {Math.Abs(lagMs)} ms {(lagMs > 0 ? "late" : "early")}")
        {
            Mends = roster.Mend(recordings, $"label_shift_ms: {Roster.Figure(-lagMs, 6)}"),
        };
    }

    private static IEnumerable<double> Departures(IEnumerable<Lags> own)
    {
        double[] mediansS = [.. own.Where(file => file.All.Length >= LeastChanges).Select(file => file.MedianS)];
        double middleS = Median(mediansS);
        return mediansS.Select(medianS => Math.Abs(medianS - middleS));
    }

    private static double Median(IEnumerable<double> values) => Quantile.Median(values) ?? 0;

    private sealed record Lags(Recording[] Recordings, (int Label, double LagS)[] All)
    {
        public double MedianS { get; } = Median(All.Select(lag => lag.LagS));

        public bool Departs(double fromS, double leastS, double scatterS)
        {
            double shiftS = MedianS - fromS;
            bool Follows(double lagS) => (lagS - fromS) / shiftS > LeastOfShift;
            var kinds = All.GroupBy(lag => lag.Label, lag => lag.LagS).ToList();
            return All.Length >= LeastChanges
                && Math.Abs(shiftS) > Math.Max(leastS - 1e-6, LeastErrors * scatterS / Math.Sqrt(All.Length))
                && All.Count(lag => Follows(lag.LagS)) >= FollowingShare * All.Length
                && kinds.Count(kind => Follows(Median(kind))) >= AgreeingShare * kinds.Count;
        }
    }
}
