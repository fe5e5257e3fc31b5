using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Markov;

/// <summary>What one hidden state emits: a weighted mixture of Gaussians.</summary>
internal sealed record Mixture(Gaussian[] Gaussians, double[] LogWeights)
{
    // A Gaussian with less weight than this has nothing to be fitted to, and keeps its shape.
    private const double LeastWeight = 1e-9;

    /// <summary>One Gaussian for each k-means cluster.</summary>
    public static Mixture Start(float[][] points, int gaussians, int starts, Covariances form, SeededRandom random)
    {
        int[] owners = gaussians == 1 ? new int[points.Length] : KMeans.Cluster(points, gaussians, starts, random);
        var everything = Gaussian.Fit(points, [.. points.Select(_ => 1.0)], form);
        double[][] members =
        [
            .. Enumerable
                .Range(0, gaussians)
                .Select(gaussian => Array.ConvertAll(owners, o => o == gaussian ? 1.0 : 0)),
        ];
        return new Mixture([.. members.Select(_ => everything)], new double[gaussians]).Fitted(points, members, form);
    }

    /// <summary>The stage that gives each of these mixtures' log density.</summary>
    public static MixtureStage ToStage(IReadOnlyList<Mixture> mixtures)
    {
        Gaussian[] gaussians = [.. mixtures.SelectMany(mixture => mixture.Gaussians)];
        int size = gaussians[0].Mean.Length;
        bool full = gaussians[0].Whitening.Length > size;

        // The stage multiplies a row by its matrix, so each is transposed.
        var whitening = gaussians.SelectMany(gaussian =>
            gaussian.Whitening.Select(
                (value, at) => full ? gaussian.Whitening[(at % size * size) + (at / size)] : value
            )
        );
        var constants = mixtures.SelectMany(one =>
            one.Gaussians.Zip(one.LogWeights, (g, weight) => g.LogPeak + weight)
        );
        return new MixtureStage(
            FloatTensor.Of(gaussians.SelectMany(gaussian => gaussian.Mean), gaussians.Length, size),
            FloatTensor.Of(whitening, full ? [gaussians.Length, size, size] : [gaussians.Length, size]),
            FloatTensor.Of(constants, mixtures.Count, mixtures[0].Gaussians.Length)
        );
    }

    public double LogDensity(float[] point) => Shares(point, stackalloc double[Gaussians.Length]);

    /// <summary>One round of expectation-maximisation on points that belong to this state by these weights.</summary>
    public Mixture Improved(float[][] points, double[] weights, Covariances form)
    {
        if (Gaussians.Length == 1)
        {
            return Fitted(points, [weights], form);
        }

        double[][] members = [.. Gaussians.Select(_ => new double[points.Length])];
        double[] shares = new double[Gaussians.Length];
        foreach (int point in Enumerable.Range(0, points.Length).Where(point => weights[point] > 0))
        {
            Shares(points[point], shares);
            for (int gaussian = 0; gaussian < shares.Length; gaussian++)
            {
                members[gaussian][point] = weights[point] * shares[gaussian];
            }
        }

        return Fitted(points, members, form);
    }

    private Mixture Fitted(float[][] points, double[][] members, Covariances form)
    {
        double[] totals = [.. members.Select(weights => weights.Sum())];
        double total = totals.Sum();
        return total <= LeastWeight
            ? this
            : new Mixture(
                [
                    .. Gaussians.Select(
                        (old, i) => totals[i] > LeastWeight ? Gaussian.Fit(points, members[i], form) : old
                    ),
                ],
                [.. totals.Select(part => Math.Log(Math.Max(part, LeastWeight) / total))]
            );
    }

    // Writes each Gaussian's share of the point, and returns the point's log density.
    private double Shares(float[] point, Span<double> shares)
    {
        double highest = double.NegativeInfinity;
        for (int gaussian = 0; gaussian < shares.Length; gaussian++)
        {
            shares[gaussian] = LogWeights[gaussian] + Gaussians[gaussian].LogDensity(point);
            highest = Math.Max(highest, shares[gaussian]);
        }

        double sum = 0;
        foreach (ref double share in shares)
        {
            share = Math.Exp(share - highest);
            sum += share;
        }

        foreach (ref double share in shares)
        {
            share /= sum;
        }

        return highest + Math.Log(sum);
    }
}
