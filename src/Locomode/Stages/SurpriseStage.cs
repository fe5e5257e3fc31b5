using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// Tells how badly a predictor foresaw the input. For each standardised channel the predictor gives its change over the
/// horizon, and then for each the logarithm of the error that it expects. The output is the real error over the
/// expected one, as a mean over the channels: about 1 on movement like that which it learned, however rough or quiet
/// that is.
/// </summary>
internal sealed class SurpriseStage : Stage
{
    public const string Kind = "surprise";

    /// <summary>One channel counts for at most this, so that a knock on one sensor is no new movement.</summary>
    public const float LargestRatio = 5;

    /// <summary>A tenth of a deviation, so that fidgeting at rest is no surprise.</summary>
    public const float LeastLogError = -2.3f;

    /// <summary>One deviation, so that the predictor cannot excuse large input by expecting large errors.</summary>
    public const float MostLogError = 0;

    private const int MostStages = 64;

    public SurpriseStage(Pipeline predictor, int horizonTicks)
    {
        Require.That(
            predictor is { Hop: 1, Stages.Count: <= MostStages } && predictor.OutputSize == 2 * predictor.InputSize,
            "a predictor is wrong"
        );
        Predictor = predictor;
        HorizonTicks = horizonTicks;
    }

    public Pipeline Predictor { get; }

    public int HorizonTicks { get; }

    public override int InputSize => Predictor.InputSize;

    public override int OutputSize => 1;

    /// <summary>The values and errors that are expected on each tick of the horizon.</summary>
    public long RingSize => (long)HorizonTicks * Predictor.OutputSize;

    /// <summary>The predictor's state, its output, and the ring.</summary>
    public override long StateSize => Predictor.StateSize + Predictor.OutputSize + RingSize;

    public override int ParameterCount => Predictor.ParameterCount;

    public static SurpriseStage From(StageRecord record) =>
        new(Pipeline.From(record.Branches["predictor"]), record.Whole("horizon_ticks"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        int size = InputSize;
        var predicted = state.Slice(Predictor.StateSize, 2 * size);
        var expected = state.Slice(Predictor.StateSize + (2 * size * (1 + (int)(call % HorizonTicks))), 2 * size);
        Span<long> calls = stackalloc long[Predictor.Stages.Count];
        calls.Fill(call);
        Predictor.Step(input, predicted, state[..Predictor.StateSize], calls);

        // The ring holds one over each error, so after a reset its zeros give no surprise.
        float sum = 0;
        for (int index = 0; index < size; index++)
        {
            sum += Math.Min(Math.Abs(input[index] - expected[index]) * expected[size + index], LargestRatio);
            expected[index] = input[index] + predicted[index];
            expected[size + index] = MathF.Exp(-Math.Clamp(predicted[size + index], LeastLogError, MostLogError));
        }

        output[0] = sum / size;
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers = { ["horizon_ticks"] = HorizonTicks },
            Branches = { ["predictor"] = Predictor.ToRecords() },
        };
}
