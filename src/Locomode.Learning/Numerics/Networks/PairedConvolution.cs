using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Locomode.Kernels;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// A residual block of three taps by Winograd's minimal filter F(2, 3): two rows that lie one dilation apart share four
/// matrix products, where tap by tap they would need six. With x0 to x3 the four rows that the pair looks at, oldest
/// first, and w0 to w2 the taps, the four terms are
/// m0 = (x0 - x2) w0, m1 = (x1 + x2) (w0 + w1 + w2) / 2, m2 = (x2 - x1) (w0 - w1 + w2) / 2 and m3 = (x1 - x3) w2,
/// and the pair's sums are m0 + m1 + m2 and m1 - m2 - m3.
/// </summary>
internal sealed class PairedConvolution<TLanes, TVector> : IPairedConvolution
    where TLanes : ILanes<TVector>
    where TVector : struct
{
    private const int Terms = 4;

    // Few enough that a chunk's terms stay in the nearest caches, and a whole number of the product's tiles.
    private const int PairsInChunk = 60;

    private readonly int _size;
    private readonly int _dilation;
    private readonly int _pairs;
    private readonly Matrix _taps;
    private readonly Matrix _tapGradients;
    private readonly Matrix _inputs;
    private readonly Matrix _outputs;
    private readonly Matrix _zeros;
    private readonly Matrix _scrap;

    public PairedConvolution(Matrix input, int dilation, Tape tape)
    {
        _size = input.Columns;
        _dilation = dilation;
        _pairs = (input.Rows / (2 * dilation) * dilation) + Math.Min(dilation, input.Rows % (2 * dilation));
        var scratch = tape.Scratch((2 * Terms * (_size + PairsInChunk)) + 2, _size);
        _taps = scratch.RowRange(0, Terms * _size);
        _tapGradients = scratch.RowRange(_taps.Rows, _taps.Rows);
        _inputs = scratch.RowRange(2 * _taps.Rows, Terms * PairsInChunk);
        _outputs = scratch.RowRange((2 * _taps.Rows) + _inputs.Rows, _inputs.Rows);
        _zeros = scratch.RowRange(scratch.Rows - 2, 1);
        _scrap = scratch.RowRange(scratch.Rows - 1, 1);
        _zeros.Span.Clear();
        _scrap.Span.Clear();
    }

    public void Forward(Weights weights, Matrix input, Matrix change, Matrix output)
    {
        var matrix = weights.Matrix;
        CombineTaps(matrix.RowRange(0, _size), matrix.RowRange(_size, _size), matrix.RowRange(2 * _size, _size));
        for (int first = 0; first < _pairs; first += PairsInChunk)
        {
            int count = Math.Min(PairsInChunk, _pairs - first);
            CombineInputs(input, first, count);
            for (int term = 0; term < Terms; term++)
            {
                MatrixProduct.Set(Term(_inputs, term, count), Tap(_taps, term), Term(_outputs, term, count));
            }

            SumTerms(weights.Bias, input, change, output, first, count);
        }
    }

    public void Backward(Weights weights, Matrix input, Matrix change, Matrix rowGradient, Matrix weightGradient)
    {
        var turned = weights.Transposed;
        CombineTaps(
            turned.ColumnRange(0, _size),
            turned.ColumnRange(_size, _size),
            turned.ColumnRange(2 * _size, _size)
        );
        _tapGradients.Span.Clear();
        for (int first = 0; first < _pairs; first += PairsInChunk)
        {
            int count = Math.Min(PairsInChunk, _pairs - first);
            CombineInputs(input, first, count);
            SplitGradient(change, rowGradient, first, count);
            MatrixProduct.AddRows(Term(_outputs, 1, count), weightGradient.Row(weights.Inputs));
            for (int term = 0; term < Terms; term++)
            {
                var inputs = Term(_inputs, term, count);
                var gradients = Term(_outputs, term, count);
                MatrixProduct.AddTransposed(inputs, gradients, Tap(_tapGradients, term));
                MatrixProduct.Set(gradients, Tap(_taps, term), inputs);
            }

            // A pair adds only to its own rows and to earlier ones, whose gradients have been read by now.
            AddInputGradient(rowGradient, first, count);
        }

        AddTapGradients(weightGradient);
    }

    private static TVector Add(TVector left, TVector right) => TLanes.Add(left, right);

    private static TVector Subtract(TVector left, TVector right) => TLanes.Subtract(left, right);

    private static Matrix Term(Matrix terms, int term, int count) => terms.RowRange(term * PairsInChunk, count);

    private Matrix Tap(Matrix taps, int term) => taps.RowRange(term * _size, _size);

    // The dilation is a power of two, so this is pair + (pair / dilation * dilation) with no division.
    private int FirstRow(int pair) => pair + (pair & -_dilation);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CombineTaps(Matrix oldest, Matrix middle, Matrix newest)
    {
        var w0 = new Rows(oldest);
        var w1 = new Rows(middle);
        var w2 = new Rows(newest);
        var taps = new Rows(_taps);
        var half = TLanes.Broadcast(0.5f);
        for (int row = 0; row < _size; row++)
        {
            for (int at = 0; at < taps.Width; at++)
            {
                var outer = Add(w0[row, at], w2[row, at]);
                taps[row, at] = w0[row, at];
                taps[_size + row, at] = TLanes.Multiply(half, Add(outer, w1[row, at]));
                taps[(2 * _size) + row, at] = TLanes.Multiply(half, Subtract(outer, w1[row, at]));
                taps[(3 * _size) + row, at] = w2[row, at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CombineInputs(Matrix input, int first, int count)
    {
        var rows = new Rows(input);
        var zeros = new Rows(_zeros);
        var terms = new Rows(_inputs);
        for (int pair = 0; pair < count; pair++)
        {
            int row = FirstRow(first + pair);
            var x0 = rows.Or(row - (2 * _dilation), zeros);
            var x1 = rows.Or(row - _dilation, zeros);
            var x2 = rows.Or(row, zeros);
            var x3 = rows.Or(row + _dilation, zeros);
            for (int at = 0; at < rows.Width; at++)
            {
                var (second, third) = (x1[at], x2[at]);
                terms[pair, at] = Subtract(x0[at], third);
                terms[PairsInChunk + pair, at] = Add(second, third);
                terms[(2 * PairsInChunk) + pair, at] = Subtract(third, second);
                terms[(3 * PairsInChunk) + pair, at] = Subtract(second, x3[at]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTerms(Span<float> bias, Matrix input, Matrix change, Matrix output, int first, int count)
    {
        var inputs = new Rows(input);
        var changes = new Rows(change);
        var outputs = new Rows(output);
        var terms = new Rows(_outputs);
        var scrap = new Rows(_scrap);
        var biases = MemoryMarshal.Cast<float, TVector>(bias);
        for (int pair = 0; pair < count; pair++)
        {
            int row = FirstRow(first + pair);
            var laterInput = inputs.Or(row + _dilation, scrap);
            var laterChange = changes.Or(row + _dilation, scrap);
            var laterOutput = outputs.Or(row + _dilation, scrap);
            for (int at = 0; at < biases.Length; at++)
            {
                var m1 = Add(terms[PairsInChunk + pair, at], biases[at]);
                var m2 = terms[(2 * PairsInChunk) + pair, at];
                var earlier = Add(Add(terms[pair, at], m1), m2);
                var later = Subtract(Subtract(m1, m2), terms[(3 * PairsInChunk) + pair, at]);
                changes[row, at] = earlier;
                outputs[row, at] = Add(inputs[row, at], TLanes.Positive(earlier));
                laterChange[at] = later;
                laterOutput[at] = Add(laterInput[at], TLanes.Positive(later));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitGradient(Matrix change, Matrix rowGradient, int first, int count)
    {
        var changes = new Rows(change);
        var gradients = new Rows(rowGradient);
        var terms = new Rows(_outputs);
        var zeros = new Rows(_zeros);
        for (int pair = 0; pair < count; pair++)
        {
            int row = FirstRow(first + pair);
            var laterChange = changes.Or(row + _dilation, zeros);
            var laterGradient = gradients.Or(row + _dilation, zeros);
            for (int at = 0; at < terms.Width; at++)
            {
                var earlier = TLanes.WherePositive(changes[row, at], gradients[row, at]);
                var later = TLanes.WherePositive(laterChange[at], laterGradient[at]);
                terms[pair, at] = earlier;
                terms[PairsInChunk + pair, at] = Add(earlier, later);
                terms[(2 * PairsInChunk) + pair, at] = Subtract(earlier, later);
                terms[(3 * PairsInChunk) + pair, at] = Subtract(default, later);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInputGradient(Matrix rowGradient, int first, int count)
    {
        var rows = new Rows(rowGradient);
        var scrap = new Rows(_scrap);
        var terms = new Rows(_inputs);
        for (int pair = 0; pair < count; pair++)
        {
            int row = FirstRow(first + pair);
            var x0 = rows.Or(row - (2 * _dilation), scrap);
            var x1 = rows.Or(row - _dilation, scrap);
            var x2 = rows.Or(row, scrap);
            var x3 = rows.Or(row + _dilation, scrap);
            for (int at = 0; at < rows.Width; at++)
            {
                var (m0, m1) = (terms[pair, at], terms[PairsInChunk + pair, at]);
                var (m2, m3) = (terms[(2 * PairsInChunk) + pair, at], terms[(3 * PairsInChunk) + pair, at]);
                x0[at] = Add(x0[at], m0);
                x1[at] = Add(x1[at], Add(Subtract(m1, m2), m3));
                x2[at] = Add(x2[at], Subtract(Add(m1, m2), m0));
                x3[at] = Subtract(x3[at], m3);
            }
        }
    }

    private void AddTapGradients(Matrix gradient)
    {
        AddShare(gradient, term: 0, tap: 0, 1);
        AddShare(gradient, term: 3, tap: 2, 1);
        for (int tap = 0; tap < 3; tap++)
        {
            AddShare(gradient, term: 1, tap, 0.5f);
            AddShare(gradient, term: 2, tap, tap == 1 ? -0.5f : 0.5f);
        }
    }

    private void AddShare(Matrix gradient, int term, int tap, float share)
    {
        var sum = Tap(gradient, tap).Span;
        TensorPrimitives.MultiplyAdd(Tap(_tapGradients, term).Span, share, sum, sum);
    }

    /// <summary>A matrix as whole vectors, with no checks of bounds: they would cost as much as the sums.</summary>
    private readonly ref struct Rows(Matrix matrix)
    {
        private readonly ref float _first = ref MemoryMarshal.GetReference(matrix.Span);
        private readonly nint _stride = matrix.Stride;
        private readonly int _count = matrix.Rows;

        public int Width { get; } = matrix.Columns / TLanes.Count;

        public ref TVector this[int row, int at] => ref new Row(ref Unsafe.Add(ref _first, row * _stride))[at];

        /// <summary>A row, or if there is none such, the first of the stand-in.</summary>
        public Row Or(int row, Rows standIn) =>
            new(ref (uint)row < (uint)_count ? ref Unsafe.Add(ref _first, row * _stride) : ref standIn._first);
    }

    private readonly ref struct Row(ref float first)
    {
        private readonly ref TVector _first = ref Unsafe.As<float, TVector>(ref first);

        public ref TVector this[int at] => ref Unsafe.Add(ref _first, at);
    }
}
