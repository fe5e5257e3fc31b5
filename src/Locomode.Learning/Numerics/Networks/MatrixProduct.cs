using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Locomode.Kernels;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>The matrix product that all training rests on, tiled so that its sums stay in registers.</summary>
internal static class MatrixProduct
{
    // Six rows by two vectors is twelve sums, which with the three operands fits the sixteen registers of AVX2.
    private const int TileRows = 6;
    private const int ShortRows = 4;

    [ThreadStatic]
    private static AlignedFloats _padding;

    /// <summary>
    /// .NET keeps to 256 bits on the Xeons that slow their clock for more. Training is all products, and gains even so.
    /// </summary>
    public static bool Has512Bits => Vector512.IsHardwareAccelerated || Avx512F.IsSupported;

    /// <summary>sum += left x right.</summary>
    public static void Add(in Matrix left, in Matrix right, in Matrix sum) => Add(left, false, right, sum);

    /// <summary>product = left x right.</summary>
    public static void Set(in Matrix left, in Matrix right, in Matrix product) =>
        Add(left, false, right, product, fresh: true);

    /// <summary>sum += transposed(left) x right.</summary>
    public static void AddTransposed(in Matrix left, in Matrix right, in Matrix sum) => Add(left, true, right, sum);

    /// <summary>sum += every row of the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRows(Matrix matrix, Span<float> sum)
    {
        var values = matrix.Span;
        int column = 0;
        for (; column + Vector<float>.Count <= sum.Length; column += Vector<float>.Count)
        {
            var total = new Vector<float>(sum[column..]);
            for (int index = column; index < values.Length; index += matrix.Stride)
            {
                total += Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);
            }

            total.CopyTo(sum[column..]);
        }

        for (; column < sum.Length; column++)
        {
            float total = sum[column];
            for (int index = column; index < values.Length; index += matrix.Stride)
            {
                total += values[index];
            }

            sum[column] = total;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TLanes, TVector>(
        in Matrix left,
        bool transposed,
        in Matrix right,
        in Matrix sum,
        bool fresh = false
    )
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var (rows, depth) = transposed ? (left.Columns, left.Rows) : (left.Rows, left.Columns);
        if (rows != sum.Rows || depth != right.Rows || right.Columns != sum.Columns)
        {
            throw new ArgumentException("The matrices do not fit together.");
        }

        int width = 2 * TLanes.Count;
        int whole = sum.Columns / width * width;
        if (whole > 0)
        {
            Strips<TLanes, TVector>(left, transposed, right, sum, whole, fresh);
        }

        if (whole < sum.Columns)
        {
            var rest = sum.ColumnRange(whole, sum.Columns - whole);
            if (typeof(TLanes) == typeof(Lanes512) && Avx512F.IsSupported)
            {
                NarrowProduct.Add(left, transposed, right.ColumnRange(whole, rest.Columns), rest, fresh);
            }
            else
            {
                Remnant<TLanes, TVector>(left, transposed, right.ColumnRange(whole, rest.Columns), rest, fresh);
            }
        }
    }

    // The last few columns go through copies as wide as a tile, so that there is only one kernel.
    private static void Remnant<TLanes, TVector>(Matrix left, bool transposed, Matrix right, Matrix sum, bool fresh)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var (rows, depth, width) = (sum.Rows, right.Rows, 2 * TLanes.Count);
        if (_padding.Length < (depth + rows) * width)
        {
            _padding = new AlignedFloats(2 * (depth + rows) * width);
        }

        var padded = new Matrix(_padding, 0, depth + rows, width, width);
        padded.Span.Clear();
        right.CopyTo(padded);
        sum.CopyTo(padded.RowRange(depth, rows));
        Strips<TLanes, TVector>(
            left,
            transposed,
            padded.RowRange(0, depth),
            padded.RowRange(depth, rows),
            width,
            fresh
        );
        padded.RowRange(depth, rows).ColumnRange(0, sum.Columns).CopyTo(sum);
    }

    private static void Add(in Matrix left, bool transposed, in Matrix right, in Matrix sum, bool fresh = false)
    {
        if (Has512Bits)
        {
            Add<Lanes512, Vector512<float>>(left, transposed, right, sum, fresh);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Add<Lanes256, Vector256<float>>(left, transposed, right, sum, fresh);
        }
        else
        {
            Add<Lanes128, Vector128<float>>(left, transposed, right, sum, fresh);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Strips<TLanes, TVector>(
        in Matrix left,
        bool transposed,
        in Matrix right,
        in Matrix sum,
        int columns,
        bool fresh
    )
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var (rowStep, depthStep) = transposed ? (1, left.Stride) : (left.Stride, 1);
        var shape = new TileShape(0, rowStep, depthStep, right.Rows, right.Stride, sum.Stride, fresh);
        fixed (float* lefts = left.Span, rights = right.Span, sums = sum.Span)
        {
            for (int row = 0, height; row < sum.Rows; row += height)
            {
                // Eight rows are two short tiles, since a tall one and a remnant would do twelve rows' work.
                int remaining = sum.Rows - row;
                height = remaining is <= ShortRows or 7 or 8 ? ShortRows : TileRows;
                shape.LastRow = remaining - 1;
                float* tileLeft = lefts + (row * rowStep);
                float* tileSum = sums + (row * sum.Stride);
                for (int column = 0; column < columns; column += 2 * TLanes.Count)
                {
                    if (height == ShortRows)
                    {
                        Tile<TLanes, TVector, Short>(tileLeft, rights + column, tileSum + column, shape);
                    }
                    else
                    {
                        Tile<TLanes, TVector, Tall>(tileLeft, rights + column, tileSum + column, shape);
                    }
                }
            }
        }
    }

    // Rows past the last stand in for the last: they compute and store the same values again, which does no harm.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Tile<TLanes, TVector, THeight>(float* left, float* right, float* sum, in TileShape shape)
        where TLanes : ILanes<TVector>
        where TVector : struct
        where THeight : struct
    {
        bool isTall = typeof(THeight) == typeof(Tall);
        int lanes = TLanes.Count;
        nint row1 = shape.LeftRow(1);
        nint row2 = shape.LeftRow(2);
        nint row3 = shape.LeftRow(3);
        nint row4 = shape.LeftRow(4);
        nint row5 = shape.LeftRow(5);
        TVector low0 = default, low1 = default, low2 = default, low3 = default, low4 = default, low5 = default;
        TVector high0 = default, high1 = default, high2 = default, high3 = default, high4 = default, high5 = default;
        if (!shape.IsFresh)
        {
            low0 = TLanes.Load(sum);
            high0 = TLanes.Load(sum + lanes);
            low1 = TLanes.Load(sum + shape.SumRow(1));
            high1 = TLanes.Load(sum + shape.SumRow(1) + lanes);
            low2 = TLanes.Load(sum + shape.SumRow(2));
            high2 = TLanes.Load(sum + shape.SumRow(2) + lanes);
            low3 = TLanes.Load(sum + shape.SumRow(3));
            high3 = TLanes.Load(sum + shape.SumRow(3) + lanes);
            low4 = TLanes.Load(sum + shape.SumRow(4));
            high4 = TLanes.Load(sum + shape.SumRow(4) + lanes);
            low5 = TLanes.Load(sum + shape.SumRow(5));
            high5 = TLanes.Load(sum + shape.SumRow(5) + lanes);
        }

        nint depthStep = shape.DepthStep;
        nint rightStride = shape.RightStride;
        for (int depth = shape.Depth; depth > 0; depth--, left += depthStep, right += rightStride)
        {
            var low = TLanes.Load(right);
            var high = TLanes.Load(right + lanes);
            var value = TLanes.Broadcast(left[0]);
            low0 = TLanes.MultiplyAdd(value, low, low0);
            high0 = TLanes.MultiplyAdd(value, high, high0);
            value = TLanes.Broadcast(left[row1]);
            low1 = TLanes.MultiplyAdd(value, low, low1);
            high1 = TLanes.MultiplyAdd(value, high, high1);
            value = TLanes.Broadcast(left[row2]);
            low2 = TLanes.MultiplyAdd(value, low, low2);
            high2 = TLanes.MultiplyAdd(value, high, high2);
            value = TLanes.Broadcast(left[row3]);
            low3 = TLanes.MultiplyAdd(value, low, low3);
            high3 = TLanes.MultiplyAdd(value, high, high3);
            if (isTall)
            {
                value = TLanes.Broadcast(left[row4]);
                low4 = TLanes.MultiplyAdd(value, low, low4);
                high4 = TLanes.MultiplyAdd(value, high, high4);
                value = TLanes.Broadcast(left[row5]);
                low5 = TLanes.MultiplyAdd(value, low, low5);
                high5 = TLanes.MultiplyAdd(value, high, high5);
            }
        }

        TLanes.Store(low0, sum);
        TLanes.Store(high0, sum + lanes);
        TLanes.Store(low1, sum + shape.SumRow(1));
        TLanes.Store(high1, sum + shape.SumRow(1) + lanes);
        TLanes.Store(low2, sum + shape.SumRow(2));
        TLanes.Store(high2, sum + shape.SumRow(2) + lanes);
        TLanes.Store(low3, sum + shape.SumRow(3));
        TLanes.Store(high3, sum + shape.SumRow(3) + lanes);
        if (isTall)
        {
            TLanes.Store(low4, sum + shape.SumRow(4));
            TLanes.Store(high4, sum + shape.SumRow(4) + lanes);
            TLanes.Store(low5, sum + shape.SumRow(5));
            TLanes.Store(high5, sum + shape.SumRow(5) + lanes);
        }
    }

    // A tile is compiled once for each of these, so that it tests its height nowhere.
    private struct Tall;

    private struct Short;
}
