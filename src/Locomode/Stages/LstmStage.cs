using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// An LSTM run from a zero state over a window [steps, inputs], giving [steps, units] or the last step alone. The
/// weights' rows take a step's inputs and then the hidden state; their columns are the four gates, a unit at a time.
/// </summary>
internal sealed class LstmStage : Stage
{
    public const string Kind = "lstm";

    public LstmStage(AffineMap map, int steps, bool lastOnly)
    {
        Require.That(map.Outputs % 4 == 0 && map.Inputs > map.Outputs / 4, "an LSTM's weights have the wrong shape");
        Map = map;
        Steps = steps;
        LastOnly = lastOnly;
        InputSize = checked(steps * (map.Inputs - Units));
        OutputSize = checked(lastOnly ? Units : steps * Units);
    }

    public AffineMap Map { get; }

    public int Steps { get; }

    public bool LastOnly { get; }

    public int Units => Map.Outputs / 4;

    public override int InputSize { get; }

    public override int OutputSize { get; }

    /// <summary>The gates, the cell, the squashed cell, then a step's inputs and the hidden state.</summary>
    public override long StateSize => (6L * Units) + Map.Inputs;

    public override int ParameterCount => (Map.Inputs + 1) * Map.Outputs;

    public static LstmStage From(StageRecord record) =>
        new(record.Map(), record.Whole("steps"), record.Flag("last_only"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        state.Clear();
        int inputs = Map.Inputs - Units;
        var gates = state[..(4 * Units)];
        var cell = state.Slice(4 * Units, Units);
        var joined = state[(6 * Units)..];
        var hidden = joined[inputs..];
        for (int step = 0; step < Steps; step++)
        {
            input.Slice(step * inputs, inputs).CopyTo(joined);
            Map.Apply(joined, gates);
            Activations.LstmCell(gates, cell, cell, state.Slice(5 * Units, Units), hidden);
            hidden.CopyTo(output[(LastOnly ? 0 : step * Units)..]);
        }
    }

    public override StageRecord ToRecord() =>
        new StageRecord(Kind) { Numbers = { ["steps"] = Steps, ["last_only"] = LastOnly ? 1 : 0 } }.With(Map);
}
