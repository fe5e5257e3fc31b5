using Locomode.Kernels;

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
        oldest.CopyTo(state);
        state.Slice((Taps + (slot ^ Dilation)) * size, size).CopyTo(state[size..]);
        input.CopyTo(state[(2 * size)..]);
        input.CopyTo(oldest);
        Map.Apply(state, output);
        Rectifier.AddPositive(input, output, output);
    }

    public override StageRecord ToRecord() => new StageRecord(Kind) { Numbers = { ["dilation"] = Dilation } }.With(Map);
}
