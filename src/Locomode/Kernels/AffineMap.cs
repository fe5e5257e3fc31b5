using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Locomode.Validation;

namespace Locomode.Kernels;

/// <summary>
/// output = input x weights + bias for one input, with the weights laid out in the order they are read.
/// </summary>
internal sealed class AffineMap
{
    /// <summary>Outputs are computed a panel at a time. A panel is its bias row, then a row for each input.</summary>
    public const int PanelWidth = 32;

    private readonly AlignedFloats _panels;

    /// <param name="weights">Shaped [inputs, outputs].</param>
    /// <param name="bias">One value for each output.</param>
    public AffineMap(FloatTensor weights, float[] bias)
    {
        Require.That(weights.Shape.Length == 2 && weights.Values.Length > 0, "weights must be a matrix");
        Require.That(bias.Length == weights.Columns, "a bias does not fit its weights");
        Weights = weights;
        Bias = bias;
        Inputs = weights.Rows;
        Outputs = weights.Columns;
        int panelCount = (Outputs + PanelWidth - 1) / PanelWidth;
        _panels = new AlignedFloats(checked(panelCount * (Inputs + 1) * PanelWidth));
        for (int panel = 0; panel < panelCount; panel++)
        {
            int first = panel * PanelWidth;
            int width = Math.Min(PanelWidth, Outputs - first);
            var rows = _panels.Span[(panel * (Inputs + 1) * PanelWidth)..];
            bias.AsSpan(first, width).CopyTo(rows);
            for (int input = 0; input < Inputs; input++)
            {
                weights.Row(input).Slice(first, width).CopyTo(rows[((input + 1) * PanelWidth)..]);
            }
        }
    }

    public FloatTensor Weights { get; }

    public float[] Bias { get; }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>Valid while this map is kept.</summary>
    public unsafe float* Panels => _panels.Start;

    /// <summary>Where in the panels an output's bias is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint ColumnStart(nint output, nint inputs) =>
        ((output & -PanelWidth) * (inputs + 1)) + (output & (PanelWidth - 1));

    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Apply<Lanes512, Vector512<float>>(input, output);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Apply<Lanes256, Vector256<float>>(input, output);
        }
        else
        {
            Apply<Lanes128, Vector128<float>>(input, output);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Apply<TLanes, TVector>(ReadOnlySpan<float> input, Span<float> output)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        int width = 2 * TLanes.Count;
        int inFours = Inputs & ~3;
        Unsafe.SkipInit(out PanelRow partial);
        fixed (
            float* source = input[..Inputs],
                target = output[..Outputs],
                panels = _panels.Span
        )
        {
            for (int first = 0; first < Outputs; first += width)
            {
                var sums = new PanelSums<TLanes, TVector>(panels + ColumnStart(first, Inputs));
                sums.AddFours(source, inFours);
                for (int index = inFours; index < Inputs; index++)
                {
                    sums.AddOne(source + index);
                }

                bool isWhole = first + width <= Outputs;
                float* results = isWhole ? target + first : (float*)&partial;
                TLanes.Store(sums.Left, results);
                TLanes.Store(sums.Right, results + TLanes.Count);
                for (int index = first; !isWhole && index < Outputs; index++)
                {
                    target[index] = results[index - first];
                }
            }
        }
    }

    [InlineArray(PanelWidth)]
    private struct PanelRow
    {
        private float _first;
    }
}
