using Locomode.Kernels;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Features;

/// <summary>A classification tree that always makes next the split that lowers Gini impurity most.</summary>
internal sealed class TreeMethod : FeatureMethod
{
    public override string Name => "tree";

    public override string Summary => "window statistics and a Gini decision tree (Khan et al.)";

    protected override IEnumerable<Setting> ClassifierSettings =>
        [Setting.Whole("max_splits", 100, 1, 10_000, "the most splits in the tree")];

    public static TreeStage Grow(FeatureRows examples, int mostSplits, TrainingRun run)
    {
        List<Node> nodes = [NewNode([.. Enumerable.Range(0, examples.Classes.Length)])];
        for (int made = 0; made < mostSplits; made++)
        {
            var node = nodes.Where(leaf => leaf.FirstChild == 0).MaxBy(leaf => leaf.Split.Gain)!;
            if (node.Split.Gain <= 1e-9)
            {
                break;
            }

            var sides = node.Rows.ToLookup(row => examples.Features[row][node.Split.Feature] <= node.Split.Threshold);
            node.FirstChild = nodes.Count;
            nodes.Add(NewNode([.. sides[true]]));
            nodes.Add(NewNode([.. sides[false]]));
            run.Report((made + 1.0) / mostSplits);
        }

        // A little is added to every count, so that no label is ruled out.
        float[] scores =
        [
            .. nodes.SelectMany(node =>
                node.Counts.Select(count =>
                    (float)Math.Log((count + (1.0 / examples.ClassCount)) / (node.Rows.Length + 1))
                )
            ),
        ];
        return new TreeStage(
            examples.Size,
            [.. nodes.Select(node => node.Split.Feature)],
            [.. nodes.Select(node => node.Split.Threshold)],
            [.. nodes.Select(node => node.FirstChild)],
            new FloatTensor(scores, nodes.Count, examples.ClassCount)
        );

        Node NewNode(int[] rows)
        {
            int[] counts = new int[examples.ClassCount];
            Array.ForEach(rows, row => counts[examples.Classes[row]]++);
            var splits = run.Map(examples.Size, feature => BestSplit(examples, rows, counts, feature));
            return new Node(rows, counts, splits.MaxBy(split => split.Gain));
        }
    }

    protected override Stage[] Classifier(FeatureRows examples, Settings settings, TrainingRun run) =>
        [Grow(examples, settings.Whole("max_splits"), run)];

    // Rows times impurity is rows less (sum of squared counts / rows), so only that last term need be tracked.
    private static Split BestSplit(FeatureRows examples, int[] rows, int[] counts, int feature)
    {
        float[] values = Array.ConvertAll(rows, row => examples.Features[row][feature]);
        int[] classes = Array.ConvertAll(rows, row => examples.Classes[row]);
        Array.Sort(values, classes);
        int[] left = new int[counts.Length];
        double leftSquares = 0;
        double rightSquares = counts.Sum(count => (double)count * count);
        double unsplit = rightSquares / rows.Length;
        Split best = default;
        for (int last = 0; last < rows.Length - 1; last++)
        {
            int label = classes[last];
            leftSquares += (2 * left[label]) + 1;
            rightSquares -= (2 * (counts[label] - left[label])) - 1;
            left[label]++;
            double gain = (leftSquares / (last + 1)) + (rightSquares / (rows.Length - last - 1)) - unsplit;
            if (values[last] < values[last + 1] && gain > best.Gain)
            {
                // Between neighbouring floats the middle may round up to the one that belongs on the right.
                float middle = (values[last] / 2) + (values[last + 1] / 2);
                best = new Split(feature, middle < values[last + 1] ? middle : values[last], gain);
            }
        }

        return best;
    }

    private readonly record struct Split(int Feature, float Threshold, double Gain);

    private sealed record Node(int[] Rows, int[] Counts, Split Split)
    {
        public int FirstChild { get; set; }
    }
}
