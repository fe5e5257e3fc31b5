using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Locomode.Kernels;

namespace Locomode.Stages;

/// <summary>
/// Consecutive residual blocks of a pipeline, run in one loop with the same results to the bit as stage by stage.
/// The weights outgrow the nearest cache, so a tick's time is mostly spent fetching them. Two of a block's three taps
/// are known a tick ahead, so where there are registers enough, their weights are fetched once for two ticks.
/// </summary>
internal sealed unsafe class BlockRun
{
    private const int KeptPerOutput = 4;

    private readonly Block[] _blocks;
    private readonly int _size;
    private readonly int _keptStart;

    // The blocks point into these, which are pinned but must be kept alive.
    private readonly CausalConvolutionStage[] _stages;

    /// <param name="blocks">The blocks, and their places in the pipeline's state.</param>
    /// <param name="keptStart">The place, after those, of <see cref="KeptSize"/> floats for the run itself.</param>
    public BlockRun(
        IReadOnlyList<(CausalConvolutionStage Stage, int StateStart, int OutputStart)> blocks,
        int keptStart
    )
    {
        _stages = [.. blocks.Select(block => block.Stage)];
        _size = _stages[0].InputSize;
        _keptStart = keptStart;
        _blocks = [.. blocks.Select(block => new Block(block.Stage, block.StateStart, block.OutputStart))];
    }

    public int Count => _stages.Length;

    /// <summary>The next tick's unfinished sums.</summary>
    public int KeptSize => KeptPerOutput * _size * Count;

    /// <summary>Whether a stage can be part of a run: a block whose outputs fill whole panels.</summary>
    public static bool Takes(Stage stage) =>
        stage is CausalConvolutionStage && stage.InputSize % AffineMap.PanelWidth == 0;

    /// <summary>Takes the next input, and leaves each block's output in its place in the pipeline's state.</summary>
    public void Step(ReadOnlySpan<float> input, Span<float> state, long call)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Step<Lanes512, Vector512<float>>(input, state, call);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Step<Lanes256, Vector256<float>>(input, state, call);
        }
        else
        {
            Step<Lanes128, Vector128<float>>(input, state, call);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step<TLanes, TVector>(ReadOnlySpan<float> input, Span<float> state, long call)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        fixed (
            float* first = input[.._size],
                start = state[..(_keptStart + KeptSize)]
        )
        {
            float* now = first;
            float* kept = start + _keptStart;
            long turn = call;
            foreach (ref readonly var block in _blocks.AsSpan())
            {
                // The blocks take turns to work ahead, so that all ticks take about as long.
                bool worksAhead = (turn++ & 1) == 0 || call == 0;
                StepBlock<TLanes, TVector>(block, _size, now, start, kept, call, worksAhead);
                now = start + block.OutputStart;
                kept += KeptPerOutput * _size;
            }
        }

        GC.KeepAlive(_stages);
    }

    // The taps share one loop, since the processor's prefetching follows each load instruction by itself.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StepBlock<TLanes, TVector>(
        in Block block,
        nint size,
        float* now,
        float* state,
        float* kept,
        long call,
        bool worksAhead
    )
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        float* oldest = block.Input(state, size, call);
        float* middle = block.Input(state, size, call + block.Dilation);
        float* output = state + block.OutputStart;
        for (nint left = 0; left < size; left += 2 * TLanes.Count)
        {
            var sums = new PanelSums<TLanes, TVector>(block.Panels + AffineMap.ColumnStart(left, 3 * size));
            if (typeof(TLanes) != typeof(Lanes512))
            {
                for (int tap = 0; tap < CausalConvolutionStage.Taps; tap++)
                {
                    sums.AddFours(tap == 0 ? oldest : (tap == 1 ? middle : now), size);
                }
            }
            else if (worksAhead)
            {
                var ahead = sums;
                float* nextOldest = block.Input(state, size, call + 1);
                float* nextMiddle = block.Dilation == 1 ? now : block.Input(state, size, call + 1 + block.Dilation);
                for (int tap = 0; tap < 2; tap++)
                {
                    sums.AddFours(tap == 0 ? oldest : middle, size, ref ahead, tap == 0 ? nextOldest : nextMiddle);
                }

                ahead.Keep(kept + (KeptPerOutput * left));
                sums.AddFours(now, size);
            }
            else
            {
                sums.Resume(kept + (KeptPerOutput * left), 2 * size);
                sums.AddFours(now, size);
            }

            nint right = left + TLanes.Count;
            TLanes.Store(TLanes.Add(TLanes.Load(now + left), TLanes.Positive(sums.Left)), output + left);
            TLanes.Store(TLanes.Add(TLanes.Load(now + right), TLanes.Positive(sums.Right)), output + right);
        }

        for (nint first = 0; first < size; first += TLanes.Count)
        {
            TLanes.Store(TLanes.Load(now + first), oldest + first);
        }
    }

    private readonly struct Block(CausalConvolutionStage stage, int stateStart, int outputStart)
    {
        public float* Panels { get; } = stage.Map.Panels;

        public int Dilation { get; } = stage.Dilation;

        public int RingStart { get; } = stateStart + (CausalConvolutionStage.Taps * stage.InputSize);

        public int OutputStart { get; } = outputStart;

        /// <summary>The place in the ring that this call's input takes, and until then the oldest holds.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float* Input(float* state, nint size, long call) =>
            state + RingStart + (((nint)call & ((2 * Dilation) - 1)) * size);
    }
}
