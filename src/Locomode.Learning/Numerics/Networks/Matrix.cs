using Locomode.Kernels;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>A view of rows of floats. Views of part of a matrix share its values.</summary>
internal readonly struct Matrix(AlignedFloats buffer, int start, int rows, int columns, int stride)
{
    public Matrix(int rows, int columns)
        : this(new AlignedFloats(rows * columns), 0, rows, columns, columns) { }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    /// <summary>The distance from one row to the next.</summary>
    public int Stride { get; } = stride;

    /// <summary>From the first value to the last. That is all of them and no others unless columns were cut.</summary>
    public Span<float> Span => Rows == 0 ? default : buffer.Span.Slice(start, ((Rows - 1) * Stride) + Columns);

    public static Matrix Of(ReadOnlySpan<float> values, int columns)
    {
        var matrix = new Matrix(values.Length / columns, columns);
        values.CopyTo(matrix.Span);
        return matrix;
    }

    public Span<float> Row(int row) => buffer.Span.Slice(start + (row * Stride), Columns);

    public Matrix RowRange(int first, int count) => new(buffer, start + (first * Stride), count, Columns, Stride);

    public Matrix ColumnRange(int first, int count) => new(buffer, start + first, Rows, count, Stride);

    /// <summary>
    /// The sum of the squares of the values, added in an order that does not depend on their address.
    /// </summary>
    public double SquaredLength()
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            float rowSum = 0;
            foreach (float value in Row(row))
            {
                rowSum += value * value;
            }

            sum += rowSum;
        }

        return sum;
    }

    public void FillRows(ReadOnlySpan<float> row)
    {
        // Rows are too short for a copy each to pay. Where they lie end to end, each copy doubles what is filled.
        var all = Span;
        int singly = Stride == Columns ? Math.Min(1, Rows) : Rows;
        for (int index = 0; index < singly; index++)
        {
            row.CopyTo(all[(index * Stride)..]);
        }

        for (int filled = singly * Stride; filled < all.Length; filled *= 2)
        {
            all[..Math.Min(filled, all.Length - filled)].CopyTo(all[filled..]);
        }
    }

    public void CopyTo(Matrix destination)
    {
        var from = Span;
        var to = destination.Span;
        for (int row = 0; row < Rows; row++)
        {
            from.Slice(row * Stride, Columns).CopyTo(to.Slice(row * destination.Stride, destination.Columns));
        }
    }

    public void TransposeTo(Matrix destination)
    {
        var values = destination.Span;
        for (int row = 0; row < Rows; row++)
        {
            var source = Row(row);
            for (int column = 0; column < source.Length; column++)
            {
                values[(column * destination.Stride) + row] = source[column];
            }
        }
    }
}
