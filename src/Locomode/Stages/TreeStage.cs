using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// A decision tree. Node 0 is the root; a value at or below a node's threshold goes to its first child.
/// </summary>
internal sealed class TreeStage : Stage
{
    public const string Kind = "tree";

    private readonly int[] _features;
    private readonly float[] _thresholds;
    private readonly int[] _children;
    private readonly FloatTensor _scores;

    /// <param name="size">The number of inputs.</param>
    /// <param name="features">The input that each node tests.</param>
    /// <param name="thresholds">What each node tests it against.</param>
    /// <param name="children">Each node's first child, which the second follows; 0 for a leaf.</param>
    /// <param name="scores">[node, label]: the log share of each label.</param>
    public TreeStage(int size, int[] features, float[] thresholds, int[] children, FloatTensor scores)
    {
        int nodes = scores.Rows;
        Require.That(scores.Shape.Length == 2 && nodes > 0, "a tree has no nodes");
        Require.That(
            features.Length == nodes && thresholds.Length == nodes && children.Length == nodes,
            "a tree is ragged"
        );
        Require.That(features.All(feature => feature >= 0 && feature < size), "a tree tests an unknown input");

        // Children come after their parents, so every walk ends.
        Require.That(
            children.Index().All(n => n.Item == 0 || (n.Item > n.Index && n.Item < nodes - 1)),
            "a tree has a loop"
        );
        InputSize = size;
        _features = features;
        _thresholds = thresholds;
        _children = children;
        _scores = scores;
    }

    public override int InputSize { get; }

    public override int OutputSize => _scores.Columns;

    public override int ParameterCount => _children.Sum(child => child == 0 ? OutputSize : 2);

    public static TreeStage From(StageRecord record) =>
        new(
            record.Whole("size"),
            record.Tensors["features"].ToWhole(),
            record.Tensors["thresholds"].Values,
            record.Tensors["children"].ToWhole(),
            record.Tensors["scores"]
        );

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        int node = 0;
        while (_children[node] != 0)
        {
            node = _children[node] + (input[_features[node]] <= _thresholds[node] ? 0 : 1);
        }

        _scores.Row(node).CopyTo(output);
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers = { ["size"] = InputSize },
            Tensors =
            {
                ["features"] = FloatTensor.Of(_features),
                ["thresholds"] = new FloatTensor(_thresholds),
                ["children"] = FloatTensor.Of(_children),
                ["scores"] = _scores,
            },
        };
}
