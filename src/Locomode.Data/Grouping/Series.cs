using Locomode.Data.Columns;

namespace Locomode.Data.Grouping;

/// <summary>An array with the axis along which its samples run. Every place on its other axes is a column.</summary>
internal sealed record Series(NamedArray Array, int RowAxis)
{
    private const int ShortestWindow = 16;
    private const double ClearlySmoother = 0.7;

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

    /// <summary>Whether its values do not follow each other along its rows, but along another long axis.</summary>
    public bool IsStackOfWindows()
    {
        int[] axes =
        [
            .. Enumerable
                .Range(0, Array.Shape.Length)
                .Where(axis => axis != RowAxis && Array.Shape[axis] >= ShortestWindow),
        ];

        // Markers or cells at successive times are far more alike than their neighbours are, and lie along the rows.
        return Array.Number is not null && axes.Any(axis => Roughness(RowAxis) > ClearlySmoother * Roughness(axis));
    }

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

    // The mean step between neighbours along an axis, at some thousand places.
    private double Roughness(int axis)
    {
        int stride = Array.Stride(axis);
        var places = Enumerable.Range(0, 1000).Select(draw => (int)(draw * Math.Sqrt(2) % 1 * Array.Count));
        return places
            .Where(place => place / stride % Array.Shape[axis] > 0)
            .Select(place => Math.Abs(Array.Number!(place) - Array.Number(place - stride)))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average();
    }
}
