using System.Globalization;
using Locomode.Data.Recordings;

namespace Locomode.Data.Decisions;

/// <summary>Checks that decisions have a row for each sample of their recordings, at that sample's time.</summary>
internal static class DecisionClock
{
    // Room for times that were rounded when they were written, and none for a neighbouring sample's.
    private const double TolerancePeriods = 0.25;
    private const double LeastToleranceS = 1e-6;
    private const int MostNamed = 4;

    public static void Check(DecisionTable table, IReadOnlyList<Recording> recordings)
    {
        double[] givenS = table.Numbers("time");
        double[] wantedS = [.. recordings.SelectMany(one => one.TimesS)];
        double toleranceS = Math.Max(LeastToleranceS, TolerancePeriods * recordings.Min(one => one.PeriodS));
        var (missing, extra) = Unmatched(givenS, wantedS, toleranceS);
        if (missing.Count + extra.Count == 0)
        {
            return;
        }

        string place = recordings[0].Name;
        if (2 * extra.Count > givenS.Length)
        {
            throw new InputException(
                $"{table.Path}: the decisions are on another clock than {place}. From line {table.LineOf(extra[0])} "
                    + $"they have {Clock(givenS)}, and the recording has {Clock(wantedS)}. "
                    + "Give each sample's own time, in seconds."
            );
        }

        List<string> problems = [];
        if (missing.Count > 0)
        {
            string rows = Stretches(missing, row => $"{row + 1}", row => wantedS[row]);
            problems.Add($"decisions are missing for {missing.Count} of the rows of {place}: {rows}");
        }

        if (extra.Count > 0)
        {
            string lines = Stretches(extra, row => $"{table.LineOf(row)}", row => givenS[row]);
            problems.Add($"{place} has no sample for {extra.Count} of its lines: {lines}");
        }

        throw new InputException($"{table.Path}: {string.Join("; and ", problems)}.");
    }

    /// <summary>Rows in order, as a few runs such as "12 to 40 (0.11 to 0.39 s)".</summary>
    public static string Stretches(List<int> rows, Func<int, string> nameOf, Func<int, double> timeOf) =>
        Names.List(
            rows.Index()
                .GroupBy(one => one.Item - one.Index, one => one.Item)
                .Select(run => (First: run.First(), Last: run.Last()))
                .Select(run =>
                    run.First == run.Last
                        ? $"{nameOf(run.First)} ({Text(timeOf(run.First))} s)"
                        : $"{nameOf(run.First)} to {nameOf(run.Last)} "
                            + $"({Text(timeOf(run.First))} to {Text(timeOf(run.Last))} s)"
                ),
            MostNamed
        );

    private static (List<int> Missing, List<int> Extra) Unmatched(double[] givenS, double[] wantedS, double toleranceS)
    {
        List<int> missing = [];
        List<int> extra = [];
        int given = 0;
        int wanted = 0;
        while (given < givenS.Length || wanted < wantedS.Length)
        {
            if (given == givenS.Length)
            {
                missing.Add(wanted++);
            }
            else if (wanted < wantedS.Length && Math.Abs(givenS[given] - wantedS[wanted]) <= toleranceS)
            {
                given++;
                wanted++;
            }
            else if (wanted < wantedS.Length && IsBehind())
            {
                missing.Add(wanted++);
            }
            else
            {
                extra.Add(given++);
            }
        }

        return (missing, extra);

        // Where the next trial's time starts again, the samples that are left of this one come before it.
        bool IsBehind() =>
            wantedS[wanted] < givenS[given]
            || (given > 0 && givenS[given] < givenS[given - 1] && wanted > 0 && StartsAgainLater());

        bool StartsAgainLater() =>
            wantedS[wanted] >= wantedS[wanted - 1] && wantedS.Length - wanted > givenS.Length - given;
    }

    private static string Clock(double[] timesS) =>
        $"{timesS.Length} rows from {Text(timesS[0])} to {Text(timesS[^1])} s";

    private static string Text(double timeS) => timeS.ToString("0.####", CultureInfo.InvariantCulture);
}
