using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Examples.Augmenting;

/// <summary>
/// Gives a stretch that is played at another speed the sizes that go with it. In a slower walk velocities shrink with
/// the speed, and accelerations with its square but for gravity. How far they do is drawn at random, since a slow
/// walker also changes their stride, and a name may mislead.
/// </summary>
internal sealed class Pacing(string[] channels, double tickRateHz)
{
    /// <summary>A little under half speed, so that half speed is not at the edge of what was learned.</summary>
    public const double Slowest = 0.42;

    // Changes slower than this are taken for the sensor's tilt against gravity.
    private const double TiltS = 0.15;

    private readonly Quantity[] _quantities = [.. channels.Select(name => ChannelName.Parse(name).Quantity)];

    /// <param name="values">[tick, channel], in the recordings' units.</param>
    /// <param name="speed">How much faster than recorded they are played.</param>
    /// <param name="random">Decides how far the sizes follow.</param>
    public void Apply(Matrix values, double speed, SeededRandom random)
    {
        float velocityGain = (float)Math.Pow(speed, Math.Clamp(random.Between(-0.3, 1.6), 0, 1));
        float accelerationGain = (float)Math.Pow(speed, 2 * Math.Clamp(random.Between(-0.4, 1.2), 0, 1));
        float tiltShare = (float)Math.Min(1, speed / (TiltS * tickRateHz));
        var all = values.Span;
        for (int channel = 0; channel < _quantities.Length; channel++)
        {
            if (_quantities[channel] == Quantity.Velocity)
            {
                for (int at = channel; at < all.Length; at += values.Stride)
                {
                    all[at] *= velocityGain;
                }
            }
            else if (_quantities[channel] == Quantity.Acceleration)
            {
                float tilt = all[channel];
                for (int at = channel; at < all.Length; at += values.Stride)
                {
                    tilt += tiltShare * (all[at] - tilt);
                    all[at] = tilt + (accelerationGain * (all[at] - tilt));
                }
            }
        }
    }
}
