using Locomode.Data.Recordings;

namespace Locomode.Learning.Scoring;

/// <summary>
/// How firmly a recording's signals are tied to its phases, judged with no model: the share of their variance that the
/// point in the phase explains, in the two channels where that is most.
/// </summary>
/// <param name="Whole">Over the recording.</param>
/// <param name="Briefly">
/// Within a few strides at a time, in which labels on a drifting clock still keep their place.
/// </param>
internal sealed record StrideLock(double Whole, double Briefly)
{
    // A few strides, each phase in thirds, so that every mean has some rows.
    private const double BriefS = 6;
    private const int PointsInPhase = 3;

    // Labels that follow a walk explain far more than this, and about as much over the whole as briefly.
    private const double LeastExplained = 0.1;
    private const double LeastKeptShare = 0.5;

    public bool IsLoose => Whole < LeastExplained || Whole < LeastKeptShare * Briefly;

    public static StrideLock Of(Recording recording)
    {
        Episode[] phases =
        [
            .. recording.Episodes().Where(episode => recording.IncludedLabel(episode.Start) is not null),
        ];
        var brief = phases
            .GroupBy(phase => (int)(phase.Start * recording.PeriodS / BriefS))
            .Where(some => some.Sum(phase => phase.Rows) * recording.PeriodS > BriefS / 2);
        return new StrideLock(
            Explained(recording, phases),
            brief.Select(some => Explained(recording, some)).DefaultIfEmpty().Average()
        );
    }

    private static double Explained(Recording recording, IEnumerable<Episode> phases)
    {
        var rows = phases
            .SelectMany(
                phase => Enumerable.Range(phase.Start, phase.Rows),
                (phase, row) => (Point: (phase.Label, PointsInPhase * (row - phase.Start) / phase.Rows), Row: row)
            )
            .ToLookup(one => one.Point, one => one.Row);
        return recording
            .Channels.Select((_, channel) => Share(channel))
            .Where(double.IsFinite)
            .OrderDescending()
            .Take(2)
            .DefaultIfEmpty(1)
            .Average();

        double Share(int channel)
        {
            var points = rows.Select(own =>
                    Data.Statistics.Moments.Of(own.Select(row => recording.Sample(row)[channel]))
                )
                .Where(own => own.Count > 0)
                .ToList();
            double mean = points.Sum(own => own.Count * own.Mean) / points.Sum(own => own.Count);
            double between = points.Sum(own => own.Count * Math.Pow(own.Mean - mean, 2));
            return between / (between + points.Sum(own => own.Count * own.Deviation * own.Deviation));
        }
    }
}
