using Locomode.Kernels;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;
using MathNet.Numerics.LinearAlgebra;

namespace Locomode.Learning.Methods.Features;

/// <summary>
/// Linear discriminant analysis: Gaussian classes that share one full covariance, with the priors seen.
/// </summary>
internal sealed class LdaMethod : FeatureMethod
{
    // Features are standardised, so this is tiny; it keeps constant and duplicate
    // ones from making the inverse singular.
    private const double Ridge = 1e-5;

    public override string Name => "lda";

    public override string Summary => "window statistics and linear discriminant analysis (Khan et al.)";

    public static DenseStage Discriminant(FeatureRows examples)
    {
        int size = examples.Size;
        var means = Matrix<double>.Build.Dense(size, examples.ClassCount);
        int[] counts = new int[examples.ClassCount];
        foreach (var (features, label) in examples.Features.Zip(examples.Classes))
        {
            counts[label]++;
            for (int feature = 0; feature < size; feature++)
            {
                means[feature, label] += (features[feature] - means[feature, label]) / counts[label];
            }
        }

        var covariance = Scatter(examples, means) / Math.Max(1, examples.Classes.Length - examples.ClassCount);
        var directions = (covariance + (Ridge * Matrix<double>.Build.DenseIdentity(size))).LU().Solve(means);
        float[] bias =
        [
            .. counts.Select(
                (count, label) =>
                    (float)(
                        Math.Log(Math.Max(count, 1e-30) / examples.Classes.Length)
                        - (means.Column(label) * directions.Column(label) / 2)
                    )
            ),
        ];
        float[] weights = [.. directions.ToRowMajorArray().Select(weight => (float)weight)];
        return new DenseStage(
            new AffineMap(new FloatTensor(weights, size, examples.ClassCount), bias),
            rectified: false
        );
    }

    protected override Stage[] Classifier(FeatureRows examples, Settings settings, TrainingRun run) =>
        [Discriminant(examples)];

    // Blocks are multiplied in floats, for speed, and added in doubles, so that rounding does not grow with the rows.
    private static Matrix<double> Scatter(FeatureRows examples, Matrix<double> means)
    {
        const int blockRows = 64;
        int size = examples.Size;
        double[] scatter = new double[size * size];
        var block = new Matrix(blockRows, size);
        var product = new Matrix(size, size);
        foreach (var rows in examples.Features.Zip(examples.Classes).Chunk(blockRows))
        {
            block.Span.Clear();
            product.Span.Clear();
            foreach (var (row, (features, label)) in rows.Index())
            {
                for (int feature = 0; feature < size; feature++)
                {
                    block.Row(row)[feature] = (float)(features[feature] - means[feature, label]);
                }
            }

            MatrixProduct.AddTransposed(block, block, product);
            var values = product.Span;
            for (int index = 0; index < scatter.Length; index++)
            {
                scatter[index] += values[index];
            }
        }

        return Matrix<double>.Build.Dense(size, size, scatter);
    }
}
