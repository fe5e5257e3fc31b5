using Locomode.Data.Statistics;
using Locomode.Guarding;
using Locomode.Learning.Examples;
using Locomode.Learning.Examples.Augmenting;
using Locomode.Learning.Methods.Tcn;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Tests.Learning;

public class AugmentationTests
{
    [Fact]
    public void Blending_mixes_walkers_at_the_same_point_of_the_same_phase()
    {
        TickRun[] runs = [Walker("quick", phaseTicks: 20, size: 1), Walker("slow", phaseTicks: 50, size: 2)];
        double[] positions = [.. Enumerable.Range(20, 160).Select(tick => (double)tick)];
        var blending = new StrideBlending(runs);
        List<float> sizes = [];
        for (int seed = 0; seed < 40; seed++)
        {
            var values = Matrix.Of(runs[0].Block(20, 180), 2);
            blending.Apply(runs[0], positions, values, new SeededRandom(seed));
            Assert.All(Enumerable.Range(0, values.Rows), row =>
                Assert.Equal(runs[0].Tick(20 + row)[0], values.Row(row)[0], 0.01)
            );
            sizes.Add(values.Row(0)[1]);
        }

        Assert.InRange(sizes.Min(), 0.4, 0.8);
        Assert.InRange(sizes.Max(), 1.1, 1.4);
    }

    [Fact]
    public void A_rest_value_is_the_same_for_every_made_up_wearer()
    {
        var data = TrainingSet.For(Lab.Modes, [Lab.Unseen.Modes]);
        int knee = Array.IndexOf(data.Channels, "knee_angle");
        float[] rests = [.. data.Channels.Select((_, channel) => channel == knee ? 0 : GuardLimits.Never)];
        data = data with { Guard = data.Guard with { Rest = rests, Drift = [] } };
        var distortions = new Augmentations(data, data.Standardize(), new(0.15, 0.3, 10));
        float[] zeros = new float[data.Channels.Length];
        float[] distorted = new float[zeros.Length];
        distortions.Draw(new SeededRandom(1)).Apply(zeros, distorted);
        float[] plain = data.Standardize().Apply(zeros);
        Assert.Equal([knee], Enumerable.Range(0, zeros.Length).Where(channel => plain[channel] == distorted[channel]));
    }

    [Fact]
    public void A_slower_crop_has_smaller_velocities_and_the_same_angles_and_gravity()
    {
        var pacing = new Pacing(["gyro_y", "knee_angle", "acc_z"], tickRateHz: 100);
        List<float> velocities = [];
        for (int seed = 0; seed < 40; seed++)
        {
            var values = Matrix.Of([2, 30, 9.8f, 2, 30, 9.8f], 3);
            pacing.Apply(values, speed: 0.5, new SeededRandom(seed));
            Assert.Equal([30, 9.8f], values.Row(1)[1..]);
            velocities.Add(values.Row(1)[0]);
        }

        Assert.Equal((1, 2), (velocities.Min(), velocities.Max()));
    }

    [Fact]
    public void Lagging_shifts_each_chosen_channel_whole_and_by_itself()
    {
        int[] ticks = [.. Enumerable.Range(0, 40)];
        List<(int First, int Second)> lags = [];
        for (int seed = 0; seed < 100; seed++)
        {
            var values = Matrix.Of([.. ticks.SelectMany(tick => new float[] { tick, tick, tick })], 3);
            new Lagging(deviationTicks: 2, channels: [0, 1]).Apply(values, new SeededRandom(seed));

            int LagOf(int channel)
            {
                int lag = 20 - (int)values.Row(20)[channel];
                Assert.All(ticks, tick => Assert.Equal(Math.Clamp(tick - lag, 0, 39), values.Row(tick)[channel]));
                return lag;
            }

            lags.Add((LagOf(0), LagOf(1)));
            Assert.Equal(0, LagOf(2));
        }

        Assert.Contains(lags, pair => pair.First > 0 && pair.Second < 0);
        Assert.InRange(lags.Average(pair => pair.First), -0.5, 0.5);
        Assert.InRange(Math.Sqrt(lags.Average(pair => pair.First * pair.First)), 1.6, 2.4);
    }

    // Its first channel tells the point of the stride, and its second who is walking.
    private static TickRun Walker(string name, int phaseTicks, float size)
    {
        int[] ticks = [.. Enumerable.Range(0, 10 * phaseTicks)];
        int[] labels = [.. ticks.Select(tick => tick / phaseTicks % 2)];
        float[] values =
        [
            .. ticks.SelectMany(tick => new[] { MathF.Sin(MathF.PI * (tick + 0.5f) / phaseTicks), size }),
        ];
        return new TickRun(name, values, labels, labels);
    }
}
