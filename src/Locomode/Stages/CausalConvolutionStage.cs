using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// A residual block: input + max(0, convolution). The weights' rows take the inputs of 2 x dilation ticks ago, of
/// dilation ticks ago and of now, in that order. Inputs from before the reset count as zero.
/// </summary>
internal sealed class CausalConvolutionStage : Stage
{
    public const string Kind = "causal_convolution";
    public const int Taps = 3;

    public CausalConvolutionStage(AffineMap map, int dilation)
    {
        Require.That(map.Inputs == Taps * map.Outputs, "a convolution's weights have the wrong shape");
        Require.That(int.IsPow2(dilation), "a dilation must be a power of two");
        Map = map;
        Dilation = dilation;
    }

    public AffineMap Map { get; }

    public int Dilation { get; }

    public override int InputSize => Map.Outputs;

    public override int OutputSize => Map.Outputs;

    /// <summary>The three taps side by side, then a ring of the last 2 x dilation inputs.</summary>
    public override long StateSize => (Taps + (2L * Dilation)) * InputSize;

    public override int ParameterCount => (Map.Inputs + 1) * Map.Outputs;

    public static CausalConvolutionStage From(StageRecord record) => new(record.Map(), record.Whole("dilation"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        int size = Map.Outputs;
        int slot = (int)(call & ((2 * Dilation) - 1));
        var oldest = state.Slice((Taps + slot) * size, size);
        var middle = state.Slice((Taps + (slot ^ Dilation)) * size, size);
        GatherTaps(oldest, middle, input[..size], state[..(Taps * size)]);
        Map.Apply(state, output);
        Rectifier.AddPositive(input, output, output);
    }

    public override StageRecord ToRecord() => new StageRecord(Kind) { Numbers = { ["dilation"] = Dilation } }.With(Map);

    // Puts the taps side by side, and the input in the oldest's place. It is too little for CopyTo to pay.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void GatherTaps(Span<float> oldest, Span<float> middle, ReadOnlySpan<float> input, Span<float> taps)
    {
        int size = input.Length;
        if (size % Vector<float>.Count != 0)
        {
            Gather(oldest, middle, input, taps);
            return;
        }

        Gather(
            MemoryMarshal.Cast<float, Vector<float>>(oldest),
            MemoryMarshal.Cast<float, Vector<float>>(middle),
            MemoryMarshal.Cast<float, Vector<float>>(input),
            MemoryMarshal.Cast<float, Vector<float>>(taps)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather<T>(Span<T> oldest, Span<T> middle, ReadOnlySpan<T> input, Span<T> taps)
    {
        for (int index = 0; index < input.Length; index++)
        {
            taps[index] = oldest[index];
            taps[input.Length + index] = middle[index];
            taps[(2 * input.Length) + index] = input[index];
            oldest[index] = input[index];
        }
    }
}
