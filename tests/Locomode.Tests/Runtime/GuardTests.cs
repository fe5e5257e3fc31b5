using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Runtime;

public class GuardTests
{
    // A stretch of walking in the unseen recording.
    private const int Start = 2000;
    private const int End = 2200;

    private static Recording Healthy => Lab.Unseen.Modes;

    public static TheoryData<string> Failures =>
        ["empty", "one empty", "zeros", "frozen", "one frozen", "huge", "infinite"];

    [Theory]
    [MemberData(nameof(Failures))]
    public void A_failure_is_flagged_within_half_a_second_with_the_label_held_and_then_recovered_from(string failure)
    {
        var broken = Healthy.Changed(
            (row, channel, value) =>
                row is < Start or >= End
                    ? value
                    : (failure, channel) switch
                    {
                        ("empty", _) or ("one empty", 2) => float.NaN,
                        ("zeros", _) => 0,
                        ("frozen", _) or ("one frozen", 2) => Healthy.Sample(Start)[channel],
                        ("huge", 0) => 1e30f,
                        ("infinite", 0) => float.NegativeInfinity,
                        _ => value,
                    }
        );
        var decisions = Lab.Decide(Lab.Modes, broken);
        int first = Array.FindIndex(decisions, decision => decision.Status == DecisionStatus.Fault);
        Assert.InRange(first, Start, Start + 50);
        Assert.All(decisions[first..End], decision =>
            Assert.Equal(
                (DecisionStatus.Fault, decisions[first - 1].Label, 0f),
                (decision.Status, decision.Label, decision.Confidence)
            )
        );
        Assert.DoesNotContain(decisions[(End + 100)..], decision => decision.Status == DecisionStatus.Fault);
        Assert.InRange(
            Enumerable.Range(End + 200, 2000).Count(row => decisions[row].Label == Healthy.Labels[row]),
            1700,
            2000
        );
    }

    [Fact]
    public void A_single_lost_sample_is_bridged()
    {
        Recording[] damaged =
        [
            Healthy.Without(row => row == Start),
            Healthy.Changed((row, _, value) => row == Start ? float.NaN : value),
        ];
        Assert.All(damaged, recording => Assert.Equal(0, Lab.Score(Lab.Modes, recording).Share(DecisionStatus.Fault)));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(3600)]
    [InlineData(-15)]
    public void A_jump_in_time_is_one_fault_and_then_a_warm_up(double jumpS)
    {
        var jumped = Healthy with
        {
            TimesS = [.. Healthy.TimesS.Select((time, row) => row < Start ? time : time + jumpS)],
        };
        var decisions = Lab.Decide(Lab.Modes, jumped);
        Assert.Equal(DecisionStatus.Fault, decisions[Start].Status);
        Assert.Equal(DecisionStatus.Warmup, decisions[Start + 1].Status);
        Assert.Single(decisions, decision => decision.Status == DecisionStatus.Fault);
    }

    [Fact]
    public void An_encoder_at_rest_while_sitting_for_minutes_is_not_stuck()
    {
        var random = new SeededRandom(1);
        int knee = Array.IndexOf(Healthy.Channels, "knee_angle");
        var recognizer = new Recognizer(Lab.Modes);
        for (int row = 0; row < 20_000; row++)
        {
            float[] sample = Healthy.Sample(10 + random.Below(300)).ToArray();
            sample[knee] = 86;
            var decision = recognizer.Step(row / 100.0, sample);
            Assert.NotEqual(DecisionStatus.Fault, decision.Status);
            Assert.True(row < 100 || decision.Label == "sit");
        }
    }

    [Fact]
    public void Any_input_at_all_gives_a_valid_decision()
    {
        float[] nasty = [float.NaN, float.PositiveInfinity, float.MaxValue, float.MinValue, float.Epsilon, 0];
        double[] times = [double.NaN, double.NegativeInfinity, double.MaxValue, double.MinValue, 0, 1e15];
        var random = new SeededRandom(2);
        var recognizer = new Recognizer(Lab.Phases);
        for (int row = 0; row < Healthy.Rows; row++)
        {
            float[] sample =
            [
                .. Healthy.Sample(row).ToArray().Select(value => random.Chance(0.01) ? nasty[random.Below(6)] : value),
            ];
            double timeS = random.Chance(0.05) ? times[random.Below(6)] : Healthy.TimesS[row];
            var decision = recognizer.Step(timeS, random.Chance(0.01) ? sample[1..] : sample);
            Assert.Equal(Lab.Phases.Labels[decision.LabelIndex], decision.Label);
            Assert.InRange(decision.Confidence, 0, 1);
            Assert.InRange(decision.Cycle, 0, 1);
        }
    }

    [Fact]
    public void A_glitch_in_the_training_data_sets_neither_the_range_nor_the_scale()
    {
        var recordings = Lab.Recordings();
        recordings[0] = recordings[0].Changed((row, channel, value) => (row, channel) == (700, 0) ? 1e12f : value);
        var guard = Lab.Train(recordings, "lda").Parts.Guard;
        Assert.Equal(Lab.Modes.Parts.Guard.Deviation[0], guard.Deviation[0], 0.01);
        Assert.InRange(guard.Highest[0], 10, 1000);
    }
}
