using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>Teaches the cycle's cosine and sine, and the logarithm of the rate that the crop is played at.</summary>
internal sealed class CycleHead(CycleOutput output, TrainingSet data, Settings settings) : Head
{
    // The cycle's slope is taken over about this long, which evens out the rounding of its column.
    private const double RateWindowS = 0.3;
    private const float RateShare = 0.3f;

    private readonly float _weight = (float)settings.Number("cycle_weight");

    public override void Teach(Matrix values, Crop crop, TickTruth truth, float scale, Matrix? general)
    {
        float[] cycles = ((NumberTruth)truth).Values;
        foreach (var (tick, position) in crop.Positions.Index())
        {
            int nearest = (int)Math.Round(position);
            double slope = Slope(cycles, nearest);
            double cycle = cycles[nearest] + (double.IsNaN(slope) ? 0 : slope * (position - nearest));
            var (sine, cosine) = float.SinCosPi(2 * (float)cycle);
            double logRate = Math.Log(crop.Speed * slope * data.TickRateHz / output.UsualRateHz);
            float rate = Math.Abs(logRate) < StrideProgress.FurthestLogRate ? (float)logRate : float.NaN;
            var row = values.Row(tick);
            row[0] = scale * _weight * Error(values, tick, 0, cosine, general);
            row[1] = scale * _weight * Error(values, tick, 1, sine, general);
            row[2] = scale * (RateShare * _weight) * Error(values, tick, 2, rate, general);
        }
    }

    // In strides a tick.
    private double Slope(float[] cycle, int tick)
    {
        int reach = Math.Max(1, (int)(RateWindowS * data.TickRateHz / 2));
        int first = Math.Max(0, tick - reach);
        int last = Math.Min(cycle.Length - 1, tick + reach);
        return (Math.IEEERemainder(cycle[last] - cycle[tick], 1) + Math.IEEERemainder(cycle[tick] - cycle[first], 1))
            / (last - first);
    }
}
