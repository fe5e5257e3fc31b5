using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// Replaces raw EMG by the logarithm of its causal envelope: two first-order high-passes, the absolute value, and a
/// running mean. It runs on every sample, since the model clock would average the signal itself to nothing.
/// </summary>
internal sealed class EnvelopeStage : Stage
{
    public const string Kind = "envelope";

    // At another rate the filters take as many times more or less time, and pass another band of the signal.
    private const double FurthestRateFactor = 1.6;

    /// <param name="floors">For each input, what is added before the logarithm; 0 passes the input on as it is.</param>
    /// <param name="shares">
    /// What one sample counts for in the high-passes' running means, and in the envelope's.
    /// </param>
    public EnvelopeStage(float[] floors, float[] shares)
    {
        Require.That(shares.Length == 2 && shares.All(share => share is > 0 and <= 1), "an envelope's times are wrong");
        Require.That(floors.All(floor => floor >= 0), "an envelope's floor is negative");
        Floors = floors;
        Shares = shares;
    }

    public float[] Floors { get; }

    public float[] Shares { get; }

    public override int InputSize => Floors.Length;

    public override int OutputSize => Floors.Length;

    /// <summary>For each input, the two running means and the envelope.</summary>
    public override long StateSize => 3L * InputSize;

    public static EnvelopeStage From(StageRecord record) =>
        new(record.Tensors["floors"].Values, record.Tensors["shares"].Values);

    /// <summary>False for a rate that is not known.</summary>
    public static bool IsOtherRate(double rateHz, double trainedRateHz) =>
        rateHz > FurthestRateFactor * trainedRateHz || FurthestRateFactor * rateHz < trainedRateHz;

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        float baselineShare = call == 0 ? 1 : Shares[0];
        float envelopeShare = Math.Max(Shares[1], 1f / (call + 1));
        for (int index = 0; index < Floors.Length; index++)
        {
            output[index] = input[index];
            if (Floors[index] > 0)
            {
                var own = state.Slice(3 * index, 3);
                own[0] += baselineShare * (input[index] - own[0]);
                own[1] += baselineShare * (input[index] - own[0] - own[1]);
                own[2] += envelopeShare * (Math.Abs(input[index] - own[0] - own[1]) + Floors[index] - own[2]);
                output[index] = MathF.Log(own[2]);
            }
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Tensors = { ["floors"] = new FloatTensor(Floors), ["shares"] = new FloatTensor(Shares) } };
}
