using Locomode.Data.Columns;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Labelling;

/// <summary>How the times in a file of labels lie on a recording's clock.</summary>
/// <param name="UnitS">Their unit.</param>
/// <param name="OriginS">The recording's time at their zero.</param>
internal sealed record LabelClock(double UnitS, double OriginS)
{
    // Labelling often starts a little before the sensors do.
    private const double MarginS = 60;

    // Nobody marks events closer than this, so times that seem to are in a larger unit.
    private const double ShortestSpacingS = 0.02;

    // A label on every sample of a faster sensor is still far from the thousandth that a wrong unit gives.
    private const double MostLabelsToASample = 30;

    // From a sprint to the slowest walk.
    private const double ShortestStrideS = 0.4;
    private const double LongestStrideS = 4;

    /// <summary>Whether each entry is at the time of the recording's row of the same number.</summary>
    public bool IsRowForRow { get; private init; }

    public static double[] Units(LabelList list, double clockUnitS) =>
        (list.UnitS ?? TimeUnit.OfUnixTime(list.Entries.FirstOrDefault()?.Start ?? 0)) is double known
            ? [known]
            : [1, clockUnitS, 1e-3];

    /// <summary>Of the units and origins that put the entries on the recording, the one that puts most on it.</summary>
    /// <param name="list">The labels.</param>
    /// <param name="recording">The samples.</param>
    /// <param name="clockUnitS">The unit of the recording's own time column, which the labels may share.</param>
    public static LabelClock Of(LabelList list, Recording recording, double clockUnitS)
    {
        if (recording.Rows == 0 || list.Entries.Count == 0)
        {
            return new LabelClock(1, 0);
        }

        var (firstS, lastS) = (recording.TimesS[0], recording.TimesS[^1]);
        if (list.CountsRows)
        {
            return new LabelClock(recording.PeriodS, firstS);
        }

        var clocks = new[] { 0, firstS }
            .SelectMany(
                _ => UnitsOfStrides(list, recording, Units(list, clockUnitS)),
                (originS, unitS) => new LabelClock(unitS, originS)
            )
            .Distinct()
            .ToList();
        // Samples are counted from the first, whatever its time.
        clocks.RemoveAll(clock => clock.OriginS != firstS && !Units(list, clockUnitS).Contains(clock.UnitS));
        if (clocks.Find(clock => clock.FitsEachRow(list, recording)) is { } exact)
        {
            return exact with { IsRowForRow = true };
        }

        return clocks
            .Select(clock => (Clock: clock, Inside: clock.CountInside(list, recording)))
            .Where(fit => fit.Inside is not null)
            .OrderByDescending(fit => fit.Inside)
            .Select(fit => fit.Clock)
            .FirstOrDefault()
            ?? throw new InputException(
                FormattableString.Invariant($"{list.Name}: its times, from {list.Entries[0].Start}, are not those ")
                    + FormattableString.Invariant($"of {recording.Name} ({firstS} to {lastS} s). ")
                    + "Give them on the recording's clock, or in seconds from its first sample."
            );
    }

    public double Seconds(double time) => OriginS + (time * UnitS);

    // Gait events with no unit may count samples too, and only one unit gives strides that a person could take.
    private static double[] UnitsOfStrides(LabelList list, Recording recording, double[] units)
    {
        if (units.Length == 1 || !list.Entries.TrueForAll(entry => GaitEvents.IsOne(entry.Label)))
        {
            return units;
        }

        var strides = list
            .Entries.GroupBy(entry => entry.Label, entry => entry.Start)
            .SelectMany(times => times.Order().Zip(times.Order().Skip(1), (before, after) => after - before));
        double stride = Quantile.Of(strides, 0.5);
        double[] likely =
        [
            .. units.Append(recording.PeriodS).Where(unitS => stride * unitS is > ShortestStrideS and < LongestStrideS),
        ];
        return likely is [] ? units : likely;
    }

    // To half a period, since the times may have been rounded.
    private bool FitsEachRow(LabelList list, Recording recording) =>
        list.Entries.Count == recording.Rows
        && list.Entries.Zip(recording.TimesS)
            .All(row =>
                row.First.End is null && Math.Abs(Seconds(row.First.Start) - row.Second) <= recording.PeriodS / 2
            );

    // Null if the entries cannot be on this clock.
    private int? CountInside(LabelList list, Recording recording)
    {
        var (firstS, lastS) = (recording.TimesS[0], recording.TimesS[^1]);
        double[] timesS = [.. list.Entries.Select(entry => Seconds(entry.Start))];
        int inside = timesS.Count(timeS => timeS >= firstS - 1 && timeS <= lastS + 1);
        int changes = list.Entries.Zip(list.Entries.Skip(1)).Count(pair => pair.First.Label != pair.Second.Label);
        bool labelsSamples = 2 * changes < timesS.Length - 1;
        double closestS = labelsSamples
            ? Math.Min(ShortestSpacingS, recording.PeriodS / MostLabelsToASample)
            : ShortestSpacingS;
        bool overlaps = timesS.Min() <= lastS && timesS.Max() >= firstS - MarginS;
        return overlaps && (inside < 2 || timesS.Max() - timesS.Min() > closestS * inside) ? inside : null;
    }
}
