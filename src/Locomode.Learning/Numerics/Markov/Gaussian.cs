using MathNet.Numerics.LinearAlgebra;

namespace Locomode.Learning.Numerics.Markov;

/// <summary>The form that Gaussians may take.</summary>
/// <param name="Full">Whether channels may be correlated.</param>
/// <param name="LeastVariance">
/// No direction may have less, so constant, clipped and identical channels stay finite.
/// </param>
internal sealed record Covariances(bool Full, double LeastVariance);

/// <summary>A multivariate normal distribution.</summary>
internal sealed class Gaussian
{
    private Gaussian(double[] mean, double[] whitening, IEnumerable<double> variances)
    {
        Mean = mean;
        Whitening = whitening;
        LogPeak = -variances.Sum(variance => Math.Log(Math.Tau * variance)) / 2;
    }

    public double[] Mean { get; }

    /// <summary>One over each deviation, or [direction, channel] for a full covariance.</summary>
    public double[] Whitening { get; }

    /// <summary>The log density at the mean.</summary>
    public double LogPeak { get; }

    /// <summary>
    /// The likeliest Gaussian for weighted points. Raising the small variances to the floor, along the covariance's own
    /// axes, is the exact optimum under that limit, so expectation-maximisation still never goes downhill.
    /// </summary>
    public static Gaussian Fit(float[][] points, double[] weights, Covariances form)
    {
        int size = points[0].Length;
        double[] mean = WeightedMean(points, weights);
        double[] scatter = new double[size * size];
        double[] distance = new double[size];
        double total = weights.Sum();
        for (int point = 0; point < points.Length; point++)
        {
            double share = weights[point] / total;
            for (int row = 0; row < size && share > 1e-15; row++)
            {
                distance[row] = points[point][row] - mean[row];
                double scaled = share * distance[row];
                for (int column = form.Full ? 0 : row; column <= row; column++)
                {
                    scatter[(row * size) + column] += scaled * distance[column];
                }
            }
        }

        if (!form.Full)
        {
            double[] diagonal = [.. mean.Select((_, row) => Math.Max(form.LeastVariance, scatter[(row * size) + row]))];
            return new Gaussian(mean, [.. diagonal.Select(variance => 1 / Math.Sqrt(variance))], diagonal);
        }

        var axes = Matrix<double>
            .Build.Dense(size, size, (row, column) => scatter[(Math.Max(row, column) * size) + Math.Min(row, column)])
            .Evd(Symmetricity.Symmetric);
        double[] variances = [.. axes.EigenValues.Select(value => Math.Max(form.LeastVariance, value.Real))];
        var whitening = variances.SelectMany((variance, axis) => axes.EigenVectors.Column(axis) / Math.Sqrt(variance));
        return new Gaussian(mean, [.. whitening], variances);
    }

    public static double[] WeightedMean(float[][] points, double[] weights)
    {
        double[] mean = new double[points[0].Length];
        double total = weights.Sum();
        for (int point = 0; point < points.Length; point++)
        {
            double share = weights[point] / total;
            for (int channel = 0; channel < mean.Length && share > 0; channel++)
            {
                mean[channel] += share * points[point][channel];
            }
        }

        return mean;
    }

    public double LogDensity(float[] point)
    {
        int size = Mean.Length;
        Span<double> distance = stackalloc double[size];
        for (int channel = 0; channel < size; channel++)
        {
            distance[channel] = point[channel] - Mean[channel];
        }

        double squares = 0;
        for (int axis = 0; axis < size; axis++)
        {
            double whitened = Whitening.Length == size ? Whitening[axis] * distance[axis] : Dot(axis, distance);
            squares += whitened * whitened;
        }

        return LogPeak - (squares / 2);
    }

    private double Dot(int axis, ReadOnlySpan<double> distance)
    {
        var direction = Whitening.AsSpan(axis * distance.Length, distance.Length);
        double sum = 0;
        for (int channel = 0; channel < direction.Length; channel++)
        {
            sum += direction[channel] * distance[channel];
        }

        return sum;
    }
}
