using System.Numerics;
using System.Numerics.Tensors;
using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Features;

/// <summary>
/// A linear support vector machine with the hinge loss for each pair of labels, then a vote. Each is solved by
/// coordinate descent on the dual, in which the bias is one more weight and so is regularised like the rest.
/// </summary>
internal sealed class SvmMethod : FeatureMethod
{
    private const double Tolerance = 1e-3;
    private const int MostSweeps = 2000;

    public override string Name => "svm";

    public override string Summary =>
        "window statistics and a linear one-against-one support vector machine (Khan et al.)";

    protected override IEnumerable<Setting> ClassifierSettings =>
        [Setting.Number("c", 1, 1e-6, 1e4, "the cost of an example inside the margin")];

    public static Stage[] Machine(FeatureRows examples, double cost, TrainingRun run)
    {
        int labels = examples.ClassCount;
        (int First, int Second)[] pairs =
        [
            .. Enumerable
                .Range(0, labels)
                .SelectMany(first => Enumerable.Range(first + 1, labels - first - 1).Select(second => (first, second))),
        ];
        float[][] planes = run.Map(pairs.Length, pair =>
        {
            run.Report((double)pair / pairs.Length);
            return Separate(examples, pairs[pair].First, pairs[pair].Second, cost, new SeededRandom(run.Seed, pair));
        });
        float[] weights = [.. Enumerable.Range(0, examples.Size).SelectMany(row => planes.Select(plane => plane[row]))];
        var map = new AffineMap(
            new FloatTensor(weights, examples.Size, pairs.Length),
            [.. planes.Select(p => p[examples.Size])]
        );
        return [new DenseStage(map, rectified: false), new PairwiseVoteStage(labels)];
    }

    protected override Stage[] Classifier(FeatureRows examples, Settings settings, TrainingRun run) =>
        Machine(examples, settings.Number("c"), run);

    // The weights and then the bias. Rows carry their class as their sign, and are padded to whole vectors.
    private static float[] Separate(FeatureRows examples, int first, int second, double cost, SeededRandom random)
    {
        int width = AlignedFloats.WholeLines(examples.Size + 1);
        float[][] rows =
        [
            .. examples
                .Features.Zip(examples.Classes)
                .Where(example => example.Second == first || example.Second == second)
                .Select(example => Signed(example.First, example.Second == first ? 1 : -1, width)),
        ];
        float[] squaredLengths = [.. rows.Select(row => Dot(row, row))];
        double[] duals = new double[rows.Length];
        float[] plane = new float[width];
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        int[] active = all;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double worst = 0;
            List<int> unsettled = [];
            foreach (int row in random.Shuffled(active))
            {
                double slope = Dot(rows[row], plane) - 1;
                double dual = Math.Clamp(duals[row] - (slope / squaredLengths[row]), 0, cost);
                if (dual != duals[row])
                {
                    worst = Math.Max(worst, Math.Abs(slope));
                    TensorPrimitives.MultiplyAdd(rows[row], (float)(dual - duals[row]), plane, plane);
                    duals[row] = dual;
                }

                // An example pressed firmly against a bound stays there for a while, so most sweeps pass it over.
                if (Math.Abs(slope) < 0.5 || (dual > 0 && dual < cost))
                {
                    unsettled.Add(row);
                }
            }

            if (worst < Tolerance && active == all)
            {
                break;
            }

            active = worst < Tolerance || sweep % 20 == 0 ? all : [.. unsettled];
        }

        return plane;
    }

    private static float[] Signed(float[] features, float sign, int width)
    {
        float[] row = new float[width];
        TensorPrimitives.Multiply(features, sign, row.AsSpan(0, features.Length));
        row[features.Length] = sign;
        return row;
    }

    // The library's dot product adds in an order that depends on the arrays' addresses, which would spoil the seed.
    private static float Dot(float[] first, float[] second)
    {
        var sum = Vector<float>.Zero;
        for (int index = 0; index < first.Length; index += Vector<float>.Count)
        {
            sum += new Vector<float>(first, index) * new Vector<float>(second, index);
        }

        return Vector.Sum(sum);
    }
}
