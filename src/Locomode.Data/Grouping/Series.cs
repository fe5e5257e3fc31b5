using Locomode.Data.Columns;

namespace Locomode.Data.Grouping;

/// <summary>An array with the axis along which its samples run. Every place on its other axes is a column.</summary>
internal sealed record Series(NamedArray Array, int RowAxis)
{
    public int Rows => Array.Shape[RowAxis];

    public int Width => (int)(Array.Count / Rows);

    /// <summary>An item of a list goes by the list's name and its number.</summary>
    public string Name =>
        GroupNames.IsIndex(Array.Name) && Array.Path.Length > 1 && !Array.IsInTable
            ? $"{Array.Path[^2]}{Array.Name}"
            : Array.Name;

    /// <summary>
    /// The rows are along the longest axis, unless a table or a clock beside the array says otherwise.
    /// </summary>
    public static Series Of(NamedArray array, IReadOnlySet<int> clockLengths) =>
        new(
            array,
            array.IsInTable && array.Shape[0] > 1
                ? 0
                : array.Shape.Index().MaxBy(axis => (clockLengths.Contains(axis.Item), axis.Item)).Index
        );

    /// <summary>The name alone, name_x to name_z, or name_1, name_2 and so on.</summary>
    public string ColumnName(string name, int column) =>
        Width == 1 ? name
        : Width == 3 ? $"{name}_{"xyz"[column]}"
        : $"{name}_{column + 1}";

    public Column Column(string name, int column)
    {
        int first = 0;
        for (int axis = Array.Shape.Length - 1; axis >= 0; axis--)
        {
            if (axis != RowAxis)
            {
                first += column % Array.Shape[axis] * Array.Stride(axis);
                column /= Array.Shape[axis];
            }
        }

        int stride = Array.Stride(RowAxis);
        return new Column(name, Along(Array.Number), Along(Array.Text)) { Unit = Array.Unit };

        Func<int, T>? Along<T>(Func<int, T>? at) =>
            at is null || stride == 1 && first == 0 ? at : row => at(first + (row * stride));
    }
}
