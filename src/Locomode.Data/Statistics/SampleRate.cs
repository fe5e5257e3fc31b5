namespace Locomode.Data.Statistics;

/// <summary>The rate of a series of times.</summary>
internal static class SampleRate
{
    private const int MostSorted = 100_000;
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>
    /// One over the mean step, leaving out gaps and stops; the median step would make 80 Hz stamped to the
    /// millisecond 83 Hz. Null when time never moves.
    /// </summary>
    public static double? Of(ReadOnlySpan<double> times)
    {
        times = StampRuns.WithoutStops(times);
        var steps = new List<double>(times.Length);
        int repeats = 0;
        for (int index = 1; index < times.Length; index++)
        {
            double step = times[index] - times[index - 1];
            repeats += step == 0 ? 1 : 0;
            if (step > 0)
            {
                steps.Add(step);
            }
        }

        if (steps.Count == 0)
        {
            // A clock that only counts down still has its pace.
            return times is [var first, .., var last] && last < first
                ? Of([.. times.ToArray().Select(time => -time)])
                : null;
        }

        var some = Some(steps);
        double median = Quantile.Of(some, 0.5);

        // A few long steps are lost samples. Many, or ones that make up for repeats and bursts, are how the clock is.
        int longSteps = steps.Count(step => step > 1.6 * median);
        int shortSteps = repeats + steps.Count(step => step < 0.5 * median);
        bool regular = longSteps < 0.15 * steps.Count && 2 * shortSteps <= longSteps;
        double longest = regular ? 1.6 * median : Math.Max(2.5 * median, 1.5 * Quantile.Of(some, 0.9));
        steps.RemoveAll(step => step > longest);
        double rate = (steps.Count + repeats) / steps.Sum();
        double scale = Math.Pow(10, 5 - Math.Floor(Math.Log10(rate)));
        double tidy =
            Math.Abs(rate - Math.Round(rate)) < 1e-4 * rate ? Math.Round(rate) : Math.Round(rate * scale) / scale;
        return double.IsFinite(tidy) ? tidy : null;
    }

    // Sorting them all would take longer than reading the file. The golden ratio falls in step with no pattern.
    private static List<double> Some(List<double> steps) =>
        steps.Count <= MostSorted
            ? steps
            : [.. Enumerable.Range(0, MostSorted).Select(draw => steps[(int)(draw * GoldenRatio % 1 * steps.Count)])];
}
