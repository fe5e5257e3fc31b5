using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Locomode.Validation;

namespace Locomode.Kernels;

/// <summary>
/// output = input x weights + bias for one input, with the weights laid out in the order they are read.
/// </summary>
internal sealed class AffineMap
{
    // Outputs are computed a panel at a time. A panel is its bias row, then one row for each input.
    private const int PanelWidth = 32;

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
    public unsafe void Apply<TLanes, TVector>(ReadOnlySpan<float> input, Span<float> output)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        int width = 2 * TLanes.Count;
        float* partial = stackalloc float[PanelWidth];
        fixed (
            float* source = input[..Inputs],
                target = output[..Outputs],
                panels = _panels.Span
        )
        {
            for (int first = 0; first < Outputs; first += width)
            {
                float* columns = panels + (first / PanelWidth * (Inputs + 1) * PanelWidth) + (first % PanelWidth);
                if (first + width <= Outputs)
                {
                    TwoVectors<TLanes, TVector>(source, Inputs, columns, target + first);
                }
                else
                {
                    TwoVectors<TLanes, TVector>(source, Inputs, columns, partial);
                    new Span<float>(partial, Outputs - first).CopyTo(output[first..]);
                }
            }
        }
    }

    // Four inputs at a time go into separate sums, because one sum would wait on each multiply-add in turn.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void TwoVectors<TLanes, TVector>(float* input, int count, float* row, float* output)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        int lanes = TLanes.Count;
        var left0 = TLanes.Load(row);
        var right0 = TLanes.Load(row + lanes);
        TVector left1 = default,
            left2 = default,
            left3 = default;
        TVector right1 = default,
            right2 = default,
            right3 = default;
        row += PanelWidth;
        float* end = input + count;
        for (; input + 4 <= end; input += 4, row += 4 * PanelWidth)
        {
            var value = TLanes.Broadcast(input[0]);
            left0 = TLanes.MultiplyAdd(value, TLanes.Load(row), left0);
            right0 = TLanes.MultiplyAdd(value, TLanes.Load(row + lanes), right0);
            value = TLanes.Broadcast(input[1]);
            left1 = TLanes.MultiplyAdd(value, TLanes.Load(row + PanelWidth), left1);
            right1 = TLanes.MultiplyAdd(value, TLanes.Load(row + PanelWidth + lanes), right1);
            value = TLanes.Broadcast(input[2]);
            left2 = TLanes.MultiplyAdd(value, TLanes.Load(row + (2 * PanelWidth)), left2);
            right2 = TLanes.MultiplyAdd(value, TLanes.Load(row + (2 * PanelWidth) + lanes), right2);
            value = TLanes.Broadcast(input[3]);
            left3 = TLanes.MultiplyAdd(value, TLanes.Load(row + (3 * PanelWidth)), left3);
            right3 = TLanes.MultiplyAdd(value, TLanes.Load(row + (3 * PanelWidth) + lanes), right3);
        }

        for (; input < end; input++, row += PanelWidth)
        {
            var value = TLanes.Broadcast(*input);
            left0 = TLanes.MultiplyAdd(value, TLanes.Load(row), left0);
            right0 = TLanes.MultiplyAdd(value, TLanes.Load(row + lanes), right0);
        }

        TLanes.Store(TLanes.Add(TLanes.Add(left0, left1), TLanes.Add(left2, left3)), output);
        TLanes.Store(TLanes.Add(TLanes.Add(right0, right1), TLanes.Add(right2, right3)), output + lanes);
    }
}
