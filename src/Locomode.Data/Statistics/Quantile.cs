namespace Locomode.Data.Statistics;

/// <summary>Quantiles, interpolated between neighbours.</summary>
internal static class Quantile
{
    /// <summary>NaN when there are no values.</summary>
    public static double Of(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return OfSorted(sorted, share);
    }

    public static double OfSorted(ReadOnlySpan<double> sorted, double share)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        double position = share * (sorted.Length - 1);
        int below = (int)position;
        int above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + ((position - below) * (sorted[above] - sorted[below]));
    }

    public static double? Median(IEnumerable<double> values) =>
        Of(values, 0.5) is var median and not double.NaN ? median : null;
}
