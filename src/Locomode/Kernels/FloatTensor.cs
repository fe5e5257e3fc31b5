using Locomode.Validation;

namespace Locomode.Kernels;

/// <summary>Row-major values with a shape, as a model file stores them.</summary>
internal sealed class FloatTensor
{
    public FloatTensor(float[] values, params int[] shape)
    {
        Shape = shape.Length == 0 ? [values.Length] : shape;
        Require.That(Shape.Aggregate(1.0, (size, side) => size * side) == values.Length, "a shape is wrong");
        Values = values;
    }

    public float[] Values { get; }

    public int[] Shape { get; }

    public int Rows => Shape[0];

    public int Columns => Shape[^1];

    public ReadOnlySpan<float> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public static FloatTensor Of(IEnumerable<int> whole) => new([.. whole.Select(value => (float)value)]);

    public static FloatTensor Of(IEnumerable<double> values, params int[] shape) =>
        new([.. values.Select(value => (float)value)], shape);

    public int[] ToWhole() => [.. Values.Select(value => (int)value)];
}
