using Locomode.Data.Statistics;

namespace Locomode.Tests.Runtime;

public class ModelClockTests
{
    [Theory]
    [InlineData(100)]
    [InlineData(80)]
    [InlineData(58.8)]
    public void Samples_at_the_models_rate_pass_through_even_when_stamps_are_rounded(double rateHz)
    {
        var ticks = Ticks(rateHz, Enumerable.Range(0, 500).Select(row => (Math.Round(row / rateHz, 3), (float)row)));
        Assert.Equal(500, ticks.Count);
        Assert.All(ticks.Index(), tick => Assert.Equal(tick.Index, tick.Item, 0.1));
    }

    [Fact]
    public void A_vibration_that_would_alias_onto_walking_is_damped()
    {
        // Keeping every 20th sample would turn 51 Hz into 1 Hz at full strength.
        var ticks = Ticks(
            50,
            Enumerable.Range(0, 4000).Select(row => (row / 1000.0, MathF.Sin(MathF.Tau * 51 * row / 1000)))
        );
        Assert.Equal(200, ticks.Count);
        Assert.InRange(ticks.Max(Math.Abs), 0, 0.03);
    }

    [Fact]
    public void Slower_samples_are_joined_by_lines() =>
        Reference.Close([0, 1, 2, 3, 4, 6, 8, 10, 12], Ticks(100, [(0, 0), (0.04, 4), (0.08, 12)]), 1e-4);

    [Theory]
    [InlineData(200, 0)]
    [InlineData(60, 0)]
    [InlineData(100, 0.003)]
    public void A_model_works_on_another_rate_or_a_jittery_stream(double rateHz, double jitterS)
    {
        var random = new SeededRandom(1);
        var recording = Lab.Simulate(3, 9, rateHz).Modes;
        recording = recording with
        {
            TimesS = [.. recording.TimesS.Select(time => time + random.Between(-jitterS, jitterS))],
        };
        var scores = Lab.Score(Lab.Modes, recording);
        Assert.InRange(scores.Accuracy!.Value, Lab.Score(Lab.Modes, Lab.Unseen.Modes).Accuracy!.Value - 2, 100);
        Assert.Equal(0, scores.Share(DecisionStatus.Fault));
    }

    private static List<float> Ticks(double rateHz, IEnumerable<(double TimeS, float Value)> samples)
    {
        var clock = new ModelClock(1, rateHz);
        List<float> ticks = [];
        foreach (var (timeS, value) in samples)
        {
            if (ticks.Count == 0)
            {
                clock.Start(timeS, [value]);
            }
            else
            {
                clock.Push(timeS, [value]);
            }

            while (clock.Advance())
            {
                ticks.Add(clock.Tick[0]);
            }
        }

        return ticks;
    }
}
