using Locomode.Data.Statistics;

namespace Locomode.Data.Clocks;

/// <summary>Carries channels from their own times to others.</summary>
internal static class Resampling
{
    /// <summary>
    /// The channel's value at each wanted time: NaN before its start, and in a gap or past its end.
    /// </summary>
    /// <param name="timesS">The channel's own times, rising.</param>
    /// <param name="values">Its values. NaN marks a row in which this channel has no sample.</param>
    /// <param name="wantedS">The times to give values for, rising.</param>
    /// <param name="interpolate">Whether to join samples by lines, which looks one sample ahead, or hold each.</param>
    public static float[] To(
        double[] wantedS,
        IReadOnlyList<double> timesS,
        IReadOnlyList<float> values,
        bool interpolate
    )
    {
        int[] known =
        [
            .. Enumerable.Range(0, values.Count).Where(row => !float.IsNaN(values[row] + (float)timesS[row])),
        ];
        double[] knownS = [.. known.Select(row => timesS[row])];
        double periodS = 1 / SampleRate.Of(knownS) ?? 0;
        double gapS = Math.Max(0.1, 4 * periodS);
        float[] result = new float[wantedS.Length];
        int before = -1;
        foreach (var (row, timeS) in wantedS.Index())
        {
            while (before + 1 < known.Length && knownS[before + 1] <= timeS + 1e-6)
            {
                before++;
            }

            double ageS = before < 0 ? double.PositiveInfinity : timeS - knownS[before];
            bool joined = before >= 0 && before + 1 < known.Length && knownS[before + 1] - knownS[before] <= gapS;
            if (interpolate && joined)
            {
                double share = Math.Max(0, ageS) / (knownS[before + 1] - knownS[before]);
                result[row] = float.Lerp(values[known[before]], values[known[before + 1]], (float)share);
            }
            else
            {
                result[row] = ageS <= (interpolate ? periodS + 1e-6 : gapS) ? values[known[before]] : float.NaN;
            }
        }

        return result;
    }

    /// <summary>The same for a sensor's channels, with angles and quaternions taken the short way round.</summary>
    public static float[][] Channels(
        double[] wantedS,
        IReadOnlyList<double> timesS,
        string[] names,
        float[][] columns,
        bool interpolate
    )
    {
        bool joins =
            interpolate
            && !wantedS.All(
                new HashSet<double>(timesS.Where((_, row) => columns.Any(column => !float.IsNaN(column[row])))).Contains
            );
        var orientations = joins ? new Orientations(names, columns) : null;
        float[][] resampled = [.. columns.Select(column => To(wantedS, timesS, column, interpolate))];
        orientations?.Restore(resampled);
        return resampled;
    }

    /// <summary>For each wanted time, the last row that is not after it; -1 before the first.</summary>
    public static int[] LatestRows(double[] wantedS, double[] timesS)
    {
        int latest = -1;
        return Array.ConvertAll(wantedS, timeS =>
        {
            while (latest + 1 < timesS.Length && !(timesS[latest + 1] > timeS + 1e-6))
            {
                latest++;
            }

            return latest;
        });
    }

    /// <summary>Channels side by side, as [row, channel].</summary>
    public static float[] Interleave(IReadOnlyList<float[]> columns)
    {
        float[] values = new float[columns.Sum(column => column.Length)];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = columns[index % columns.Count][index / columns.Count];
        }

        return values;
    }
}
