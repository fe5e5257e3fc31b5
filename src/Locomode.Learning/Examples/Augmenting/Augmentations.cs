using System.Numerics;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;
using Locomode.Guarding;
using Locomode.Stages;

namespace Locomode.Learning.Examples.Augmenting;

/// <summary>
/// Makes a recording look like another wearer's: sensors turned a little, and a gain and offset a channel.
/// </summary>
internal sealed class Augmentations(TrainingSet data, StandardizeStage standardize, Augmentations.Sizes sizes)
{
    // A cell that has drifted reads a little load when it has none, up to what the guard lets pass.
    private const double DriftedShare = 0.25;

    private readonly int[][][] _sensors = [.. Axes.TriadsBySensor(data.Channels)];
    private readonly double _turnDeviationRad = double.DegreesToRadians(sizes.TurnDeg);

    public Augmentation Draw(SeededRandom random)
    {
        var mixes = new Mix[data.Channels.Length];
        for (int channel = 0; channel < mixes.Length; channel++)
        {
            mixes[channel] = new Mix(channel, channel, channel, Vector3.UnitX, 0);
        }

        foreach (int[][] sensor in _sensors)
        {
            var turn = Matrix4x4.CreateFromYawPitchRoll(Angle(), Angle(), Angle());
            foreach (int[] triad in sensor)
            {
                for (int axis = 0; axis < 3; axis++)
                {
                    var shares = new Vector3(turn[0, axis], turn[1, axis], turn[2, axis]);
                    mixes[triad[axis]] = new Mix(triad[0], triad[1], triad[2], shares, 0);
                }
            }
        }

        double drift = random.Chance(DriftedShare) ? random.Uniform() : 0;

        // Turns act on the raw values; gains and offsets on the standardised ones.
        for (int channel = 0; channel < mixes.Length; channel++)
        {
            float scale = standardize.Scale[channel] * (float)(1 + random.Normal(sizes.Gain));
            float offset = Offset(channel, scale, drift, random);
            mixes[channel] = mixes[channel] with { Shares = mixes[channel].Shares * scale, Offset = offset };
        }

        return new Augmentation(mixes);

        float Angle() => (float)random.Normal(_turnDeviationRad);
    }

    // An unloaded cell reads much the same on every wearer, so a channel with a rest value keeps it but for drift.
    private float Offset(int channel, float scale, double drift, SeededRandom random)
    {
        float mean = standardize.Mean[channel];
        float rest = data.Guard.Rest[channel];
        if (rest == GuardLimits.Never)
        {
            return (float)random.Normal(sizes.Offset) - (mean * scale);
        }

        double drifted = rest + (drift * data.Guard.Drift.ElementAtOrDefault(channel) * random.Between(0.6, 1.1));
        return (float)((drifted - mean) * standardize.Scale[channel]) - (rest * scale);
    }

    /// <summary>The standard deviations of the augmentations; the offset's is in a channel's own.</summary>
    internal sealed record Sizes(double Gain, double Offset, double TurnDeg)
    {
        public Sizes Times(double strength) => new(strength * Gain, strength * Offset, strength * TurnDeg);
    }

    /// <summary>One output channel: shares of three input channels, plus an offset.</summary>
    internal readonly record struct Mix(int X, int Y, int Z, Vector3 Shares, float Offset);

    /// <summary>One wearer's augmentation, from raw values to standardised ones.</summary>
    internal readonly struct Augmentation(Mix[] mixes)
    {
        public void Apply(ReadOnlySpan<float> raw, Span<float> output)
        {
            for (int channel = 0; channel < mixes.Length; channel++)
            {
                ref readonly var mix = ref mixes[channel];
                output[channel] =
                    mix.Offset
                    + (mix.Shares.X * raw[mix.X])
                    + (mix.Shares.Y * raw[mix.Y])
                    + (mix.Shares.Z * raw[mix.Z]);
            }
        }
    }
}
