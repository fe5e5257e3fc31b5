using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// Adds whole turns to an angle so that it does not jump where it wraps. It is brought back only when it has gone
/// three quarters of a turn from its usual value, as a heading does on a walk in circles.
/// </summary>
internal sealed class UnwrapStage : Stage
{
    public const string Kind = "unwrap";
    public const float FurthestTurns = 0.75f;

    /// <param name="periods">For each input, a whole turn; 0 passes the input on as it is.</param>
    /// <param name="centres">Each one's usual value.</param>
    public UnwrapStage(float[] periods, float[] centres)
    {
        Require.That(periods.Length == centres.Length && periods.All(period => period >= 0), "a period is wrong");
        Periods = periods;
        Centres = centres;
    }

    public float[] Periods { get; }

    public float[] Centres { get; }

    public override int InputSize => Periods.Length;

    public override int OutputSize => Periods.Length;

    /// <summary>Each last output, in turns from the centre.</summary>
    public override long StateSize => InputSize;

    public static UnwrapStage From(StageRecord record) =>
        new(record.Tensors["periods"].Values, record.Tensors["centres"].Values);

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        for (int index = 0; index < Periods.Length; index++)
        {
            output[index] = input[index];
            if (Periods[index] > 0)
            {
                float turns = (input[index] - Centres[index]) / Periods[index];
                float last = Math.Abs(state[index]) > FurthestTurns ? 0 : state[index];
                float added = MathF.Floor(last - turns + 0.5f);
                state[index] = turns + added;
                output[index] += added * Periods[index];
            }
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Tensors = { ["periods"] = new FloatTensor(Periods), ["centres"] = new FloatTensor(Centres) } };
}
