using Locomode.Data.Statistics;

namespace Locomode.Learning.Numerics.Markov;

/// <summary>Lloyd's k-means from several k-means++ starts.</summary>
internal static class KMeans
{
    // It only gives training its start, so a sample of the points and a few rounds do.
    private const int MostPoints = 3000;
    private const int MostRounds = 30;

    /// <summary>The cluster of each point. Some clusters are empty if there are too few different points.</summary>
    public static int[] Cluster(float[][] points, int clusters, int starts, SeededRandom random)
    {
        float[][] sample = [.. random.Shuffled(points).Take(MostPoints)];
        float[][] best = Enumerable
            .Range(0, starts)
            .Select(_ => Refine(sample, Spread(sample, clusters, random)))
            .MinBy(centres => sample.Sum(point => Nearest(point, centres).Squares))!;
        return [.. points.Select(point => Nearest(point, best).Centre)];
    }

    private static float[][] Spread(float[][] points, int clusters, SeededRandom random)
    {
        float[][] centres = [points[random.Below(points.Length)]];
        while (centres.Length < clusters)
        {
            double[] squares = [.. points.Select(point => Nearest(point, centres).Squares)];
            double left = random.Uniform() * squares.Sum();
            int chosen = Array.FindIndex(squares, share => (left -= share) < 0);
            centres = [.. centres, points[Math.Max(0, chosen)]];
        }

        return centres;
    }

    private static float[][] Refine(float[][] points, float[][] centres)
    {
        int[] owners = [];
        for (int round = 0; round < MostRounds; round++)
        {
            int[] previous = owners;
            owners = [.. points.Select(point => Nearest(point, centres).Centre)];
            if (owners.SequenceEqual(previous))
            {
                break;
            }

            foreach (int centre in owners.Distinct())
            {
                double[] members = Array.ConvertAll(owners, owner => owner == centre ? 1.0 : 0);
                centres[centre] = Array.ConvertAll(Gaussian.WeightedMean(points, members), value => (float)value);
            }
        }

        return centres;
    }

    private static (int Centre, double Squares) Nearest(float[] point, float[][] centres)
    {
        (int Centre, double Squares) nearest = (0, double.MaxValue);
        for (int centre = 0; centre < centres.Length; centre++)
        {
            float[] place = centres[centre];
            float squares = 0;
            for (int channel = 0; channel < point.Length; channel++)
            {
                squares += (point[channel] - place[channel]) * (point[channel] - place[channel]);
            }

            nearest = squares < nearest.Squares ? (centre, squares) : nearest;
        }

        return nearest;
    }
}
