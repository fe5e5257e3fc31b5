using Locomode.Data.Statistics;
using Locomode.Guarding;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Examples.Augmenting;

/// <summary>
/// Makes each channel a little early or late. Walkers differ in when one joint moves against another, so a network
/// that times a phase by several channels does better on a new one than a network that trusts the sharpest.
/// </summary>
internal sealed class Lagging(double deviationTicks, int[] channels)
{
    /// <summary>Null if nothing would shift. A load cell feels the contact itself, so it is never late.</summary>
    public static Lagging? For(TrainingSet data, double deviationMs)
    {
        int[] moving =
        [
            .. Enumerable
                .Range(0, data.Channels.Length)
                .Where(channel => data.Guard.Rest[channel] == GuardLimits.Never),
        ];
        return deviationMs == 0 || moving is [] ? null : new Lagging(deviationMs * data.TickRateHz / 1000, moving);
    }

    /// <param name="values">[tick, channel]. The first or last value fills the gap that a shift leaves.</param>
    /// <param name="random">Decides each channel's shift.</param>
    public void Apply(Matrix values, SeededRandom random)
    {
        int last = values.Rows - 1;
        foreach (int channel in channels)
        {
            int lag = (int)Math.Round(random.Normal(deviationTicks));
            for (int step = 0; step <= last; step++)
            {
                // In this order each value is read before it is overwritten.
                int tick = lag > 0 ? last - step : step;
                values.Row(tick)[channel] = values.Row(Math.Clamp(tick - lag, 0, last))[channel];
            }
        }
    }
}
