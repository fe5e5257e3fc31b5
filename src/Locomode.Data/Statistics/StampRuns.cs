namespace Locomode.Data.Statistics;

/// <summary>
/// Tells a clock that has stopped from one that is coarse or stamps in bursts, whose runs of equal stamps are all
/// alike.
/// </summary>
internal static class StampRuns
{
    /// <summary>The most rows that may share a stamp of this clock while it runs.</summary>
    public static int LongestUsual(ReadOnlySpan<double> stamps)
    {
        var lengths = Runs(stamps).ConvertAll(run => run.Length);
        lengths.Sort();

        // Three times what nine runs in ten stay under, and room for a few stamps that jitter has made equal.
        return (3 * lengths.ElementAtOrDefault((int)(0.9 * (lengths.Count - 1)))) + 2;
    }

    /// <summary>The stamps with only the first of each stretch in which the clock has stopped.</summary>
    public static ReadOnlySpan<double> WithoutStops(ReadOnlySpan<double> stamps)
    {
        int row = 1;
        while (row < stamps.Length && stamps[row] != stamps[row - 1])
        {
            row++;
        }

        if (row >= stamps.Length)
        {
            return stamps;
        }

        int longest = LongestUsual(stamps);
        return Runs(stamps)
            .SelectMany(run => Enumerable.Repeat(run.Stamp, run.Length > longest ? 1 : run.Length))
            .ToArray();
    }

    private static List<(double Stamp, int Length)> Runs(ReadOnlySpan<double> stamps)
    {
        List<(double Stamp, int Length)> runs = [];
        int start = 0;
        for (int row = 1; row <= stamps.Length; row++)
        {
            if (row == stamps.Length || stamps[row] != stamps[start])
            {
                runs.Add((stamps[start], row - start));
                start = row;
            }
        }

        return runs;
    }
}
