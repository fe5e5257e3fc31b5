using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>Stages run one after another, with all their state in one block.</summary>
internal sealed class Pipeline
{
    // 64 MB: far above any method's need, and low enough that a wrong file cannot exhaust memory.
    private const long LargestState = 1 << 24;

    private readonly Slot[] _slots;
    private readonly BlockRun?[] _runs;

    public Pipeline(IEnumerable<Stage> stages)
    {
        Stages = [.. stages];
        Require.That(Stages.Count > 0, "there are no stages");
        _slots = new Slot[Stages.Count];
        int size = Stages[0].InputSize;
        for (int index = 0; index < _slots.Length; index++)
        {
            var stage = Stages[index];
            Require.That(stage.InputSize == size, $"stage {index} does not fit the one before");
            Require.That(StateSize + stage.StateSize + stage.OutputSize < LargestState, "the stages need over 64 MB");
            size = stage.OutputSize;
            int outputStart = StateSize + AlignedFloats.WholeLines((int)stage.StateSize);
            _slots[index] = new Slot(stage, stage.Hop, StateSize, (int)stage.StateSize, outputStart, size);
            StateSize = outputStart + AlignedFloats.WholeLines(size);
        }

        _runs = new BlockRun?[_slots.Length];
        for (int index = 0; index < _slots.Length; index += _runs[index]?.Count ?? 1)
        {
            _runs[index] = RunStartingAt(index);
            StateSize += _runs[index]?.KeptSize ?? 0;
        }
    }

    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>Where each stage keeps its state and its output in the block.</summary>
    public IReadOnlyList<Slot> Slots => _slots;

    public int InputSize => Stages[0].InputSize;

    public int OutputSize => Stages[^1].OutputSize;

    public int StateSize { get; }

    public int ParameterCount => Stages.Sum(stage => stage.ParameterCount);

    /// <summary>Ticks from one output to the next.</summary>
    public int Hop => Stages.Aggregate(1, (hop, stage) => hop * stage.Hop);

    public static Pipeline From(IEnumerable<StageRecord> records) => new(records.Select(StageKinds.Build));

    public StageRecord[] ToRecords() => [.. Stages.Select(stage => stage.ToRecord())];

    /// <summary>Takes one tick, counting each stage's calls. Returns whether it wrote a new output.</summary>
    public bool Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, Span<long> calls)
    {
        for (int index = 0; index < _slots.Length; index++)
        {
            if (_runs[index] is { } run)
            {
                // Its blocks are always called together, so the first one's count serves for all.
                run.Step(input, state, calls[index]++);
                index += run.Count - 1;
                input = state.Slice(_slots[index].OutputStart, _slots[index].OutputSize);
                continue;
            }

            ref readonly var slot = ref _slots[index];
            var result = state.Slice(slot.OutputStart, slot.OutputSize);
            long call = calls[index]++;
            slot.Stage.Step(input, result, state.Slice(slot.StateStart, slot.StateSize), call);
            if (slot.Hop > 1 && call % slot.Hop != 0)
            {
                return false;
            }

            input = result;
        }

        input.CopyTo(output);
        return true;
    }

    /// <summary>Runs stages that keep no history, on working space that may hold anything.</summary>
    public void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> working) =>
        Step(input, output, working, stackalloc long[_slots.Length]);

    private BlockRun? RunStartingAt(int index)
    {
        var blocks = _slots
            .Skip(index)
            .TakeWhile(slot => BlockRun.Takes(slot.Stage))
            .Select(slot => ((CausalConvolutionStage)slot.Stage, slot.StateStart, slot.OutputStart));
        return BlockRun.Takes(Stages[index]) ? new BlockRun([.. blocks], StateSize) : null;
    }

    internal readonly record struct Slot(
        Stage Stage,
        int Hop,
        int StateStart,
        int StateSize,
        int OutputStart,
        int OutputSize
    );
}
