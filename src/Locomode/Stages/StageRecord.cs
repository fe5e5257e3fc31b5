using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>A stage as a model file holds it: a kind, with named numbers, tensors and inner lists of stages.</summary>
internal sealed class StageRecord(string kind)
{
    public string Kind { get; } = kind;

    public SortedDictionary<string, double> Numbers { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, FloatTensor> Tensors { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, StageRecord[]> Branches { get; } = new(StringComparer.Ordinal);

    public int Whole(string name, int lowest = 1, int highest = 1 << 20)
    {
        double value = Numbers[name];
        Require.That(value >= lowest && value <= highest && double.IsInteger(value), $"{Kind} has a wrong {name}");
        return (int)value;
    }

    public bool Flag(string name) => Whole(name, 0, 1) == 1;

    public AffineMap Map() => new(Tensors["weights"], Tensors["bias"].Values);

    public StageRecord With(AffineMap map)
    {
        Tensors["weights"] = map.Weights;
        Tensors["bias"] = new FloatTensor(map.Bias);
        return this;
    }
}
