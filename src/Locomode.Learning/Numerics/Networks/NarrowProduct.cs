using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// The matrix product for results too narrow for <see cref="MatrixProduct"/>'s tile, as those of the watch's networks
/// and of every last layer are. AVX-512's masks let it take any number of columns with no padded copies. Each sum is
/// made in the same order as there, and so has the same bits.
/// </summary>
internal static unsafe class NarrowProduct
{
    // Eight sums keep both multipliers busy through a multiply-add's four cycles.
    private const int TileRows = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(in Matrix left, bool transposed, in Matrix right, in Matrix sum, bool fresh)
    {
        var (rowStep, depthStep) = transposed ? (1, left.Stride) : (left.Stride, 1);
        fixed (float* lefts = left.Span, rights = right.Span, sums = sum.Span)
        {
            for (int column = 0; column < sum.Columns; column += Vector512<float>.Count)
            {
                var mask = Vector512
                    .LessThan(Vector512<int>.Indices, Vector512.Create(sum.Columns - column))
                    .AsSingle();
                for (int row = 0; row < sum.Rows; row += TileRows)
                {
                    var shape = new TileShape(
                        sum.Rows - 1 - row,
                        rowStep,
                        depthStep,
                        right.Rows,
                        right.Stride,
                        sum.Stride,
                        fresh
                    );
                    Tile(lefts + (row * rowStep), rights + column, sums + (row * sum.Stride) + column, mask, shape);
                }
            }
        }
    }

    // Rows past the last stand in for the last: they compute and store the same values again, which does no harm.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(float* left, float* right, float* sum, Vector512<float> mask, in TileShape shape)
    {
        var (row1, row2, row3) = (shape.LeftRow(1), shape.LeftRow(2), shape.LeftRow(3));
        var (row4, row5, row6, row7) = (shape.LeftRow(4), shape.LeftRow(5), shape.LeftRow(6), shape.LeftRow(7));
        var kept = shape.IsFresh ? default : mask;
        var sum0 = Avx512F.MaskLoad(sum, kept, default);
        var sum1 = Avx512F.MaskLoad(sum + shape.SumRow(1), kept, default);
        var sum2 = Avx512F.MaskLoad(sum + shape.SumRow(2), kept, default);
        var sum3 = Avx512F.MaskLoad(sum + shape.SumRow(3), kept, default);
        var sum4 = Avx512F.MaskLoad(sum + shape.SumRow(4), kept, default);
        var sum5 = Avx512F.MaskLoad(sum + shape.SumRow(5), kept, default);
        var sum6 = Avx512F.MaskLoad(sum + shape.SumRow(6), kept, default);
        var sum7 = Avx512F.MaskLoad(sum + shape.SumRow(7), kept, default);
        nint depthStep = shape.DepthStep;
        nint rightStride = shape.RightStride;
        for (int depth = shape.Depth; depth > 0; depth--, left += depthStep, right += rightStride)
        {
            var values = Avx512F.MaskLoad(right, mask, default);
            sum0 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[0]), sum0);
            sum1 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row1]), sum1);
            sum2 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row2]), sum2);
            sum3 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row3]), sum3);
            sum4 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row4]), sum4);
            sum5 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row5]), sum5);
            sum6 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row6]), sum6);
            sum7 = Avx512F.FusedMultiplyAdd(values, Vector512.Create(left[row7]), sum7);
        }

        Avx512F.MaskStore(sum, mask, sum0);
        Avx512F.MaskStore(sum + shape.SumRow(1), mask, sum1);
        Avx512F.MaskStore(sum + shape.SumRow(2), mask, sum2);
        Avx512F.MaskStore(sum + shape.SumRow(3), mask, sum3);
        Avx512F.MaskStore(sum + shape.SumRow(4), mask, sum4);
        Avx512F.MaskStore(sum + shape.SumRow(5), mask, sum5);
        Avx512F.MaskStore(sum + shape.SumRow(6), mask, sum6);
        Avx512F.MaskStore(sum + shape.SumRow(7), mask, sum7);
    }
}
