using Locomode.Cli.Embedding;
using Locomode.Data.Recordings;
using Locomode.Tests.Device;

namespace Locomode.Tests.Runtime;

/// <summary>What ok promises, for a model with every feature and input from seeded, hostile sources.</summary>
public class PromiseTests : Scratch
{
    // Half a second, within which a fault must show.
    private const int PromptRows = 50;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Fact]
    public void Raw_values_give_what_was_scored_on_mended_ones()
    {
        var scored = Lab.Decide(Combined.Model, Combined.Mended(Combined.Raw));

        Assert.Equal(scored, Run(Combined.Model, Combined.Raw));
        Assert.InRange(scored.Count(one => one.Status == DecisionStatus.Ok), 0.6 * scored.Length, scored.Length);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_is_never_ok_on_a_clock_that_does_not_run_and_recovers_when_it_does(int seed)
    {
        var (recording, unsoundFor) = Hostile.Clock(Combined.Raw, seed);

        var decisions = Run(Combined.Model, recording);

        Assert.All(RowsWhere(row => unsoundFor[row] > PromptRows), row => AssertNotActedOn(decisions[row]));
        Assert.All(RowsWhere(row => IsLongAfter(unsoundFor, row)), row => AssertRecovered(decisions[row]));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_is_never_ok_without_sound_values_and_every_output_holds_in_a_fault(int seed)
    {
        var (recording, unsoundFor) = Hostile.Values(Combined.Raw, seed);
        var recognizer = new Recognizer(Combined.Model);
        string before = "";
        for (int row = 0; row < recording.Rows; row++)
        {
            var decision = recognizer.Step(recording.TimesS[row], recording.Sample(row));
            float[] numbers = [decision.Cycle, .. recognizer.Targets, .. recognizer.BeliefsOf(0)];
            string now = $"{decision.Label} {recognizer.Outputs[0].Label} {string.Join(' ', numbers)}";
            Assert.All(numbers, number => Assert.True(float.IsFinite(number)));
            Assert.True(decision.Status != DecisionStatus.Fault || now == before, $"row {row} does not hold");
            Assert.True(unsoundFor[row] <= PromptRows || decision.Status == DecisionStatus.Fault, $"row {row}");
            Assert.Equal(1, recognizer.Probabilities.ToArray().Sum(), 1e-4);
            AssertBands(recognizer, decision);
            before = now;
        }
    }

    [Theory]
    [InlineData("float")]
    [InlineData("int8")]
    public void The_c_agrees_on_hostile_values_also_under_fast_maths(string weights)
    {
        Recording[] recordings =
        [
            .. Enumerable.Range(0, 6).Select(seed => Hostile.Values(Combined.Raw, seed).Recording),
        ];

        CProgram.AssertSameAsHost(Combined.Model, weights, Folder, recordings);
        CProgram.AssertBuildsAsHost(Combined.Model, weights, Folder, ["-Ofast"], recordings);
    }

    [Fact]
    public void What_python_calls_agrees_on_hostile_clocks_and_values()
    {
        var embedded = new EmbeddedRecognizer(Combined.Model);
        double[] answers = new double[embedded.Answers];
        foreach (var (recording, _) in new[] { Hostile.Clock(Combined.Raw, 1), Hostile.Values(Combined.Raw, 1) })
        {
            embedded.Reset();
            foreach (var (row, decision) in Run(Combined.Model, recording).Index())
            {
                embedded.Step(
                    recording.TimesS[row],
                    [.. recording.Sample(row).ToArray().Select(v => (double)v)],
                    answers
                );
                Assert.Equal(
                    [decision.LabelIndex, decision.Confidence, (int)decision.Status, (int)decision.Reason],
                    answers[..4]
                );
            }
        }
    }

    [Theory]
    [InlineData(100, 0.05, 0)]
    [InlineData(100, 0.1, 0)]
    [InlineData(1000, 0.1, 0)]
    [InlineData(2000, 0.016, 0)]
    [InlineData(200, 0.09, 1e-6)]
    [InlineData(1000, 0.06, 1e-4)]
    [InlineData(12, 0.001, 0)]
    public void Coarse_and_bursty_clocks_are_no_fault(double rateHz, double burstS, double withinBurstS)
    {
        var recording = Lab.Simulate(3, 9, rateHz).Modes;
        double[] timesS = [.. recording.TimesS.Select(timeS => burstS * Math.Floor((timeS / burstS) + 0.37))];
        double[] stamped = [.. timesS];
        for (int row = 1; row < timesS.Length; row++)
        {
            stamped[row] = timesS[row] == timesS[row - 1] ? stamped[row - 1] + withinBurstS : timesS[row];
        }

        var decisions = Run(Lab.Modes, recording with { TimesS = stamped });

        Assert.DoesNotContain(decisions, decision => decision.Reason == DecisionReason.Gap);
        Assert.Equal(DecisionStatus.Ok, decisions[^1].Status);
    }

    [Fact]
    public void Samples_that_a_radio_held_back_are_one_gap()
    {
        var recording = Lab.Unseen.Modes;
        double[] timesS = [.. recording.TimesS];
        Array.Fill(timesS, timesS[2060], 2000, 60);

        Assert.Single(Run(Lab.Modes, recording with { TimesS = timesS }), one => one.Status == DecisionStatus.Fault);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void Frequent_bad_samples_leave_the_model_at_its_own_pace(int every)
    {
        var sound = Lab.Simulate(3, 9, rateHz: 1000).Modes;
        var damaged = sound.Changed((row, channel, value) => channel == 0 && row % every == 0 ? 1e30f : value);

        var pairs = Run(Lab.Modes, damaged).Zip(Run(Lab.Modes, sound)).Where(pair => pair.First.Status == 0).ToArray();

        Assert.InRange(pairs.Length, 0.4 * sound.Rows, sound.Rows);
        Assert.InRange(pairs.Count(pair => pair.First.Label != pair.Second.Label), 0, 0.005 * pairs.Length);
    }

    private static Decision[] Run(Model model, Recording recording)
    {
        var recognizer = new Recognizer(model);
        return [.. recording.TimesS.Select((timeS, row) => recognizer.Step(timeS, recording.Sample(row)))];
    }

    private static IEnumerable<int> RowsWhere(Func<int, bool> passes) =>
        Enumerable.Range(0, Hostile.Rows).Where(passes);

    private static bool IsLongAfter(int[] unsoundFor, int row) =>
        row >= 150 && !unsoundFor.AsSpan(row - 150, 151).ContainsAnyExcept(0);

    private static void AssertBands(Recognizer recognizer, Decision decision)
    {
        bool hasGrounds = decision.Status != DecisionStatus.Fault && decision.Reason != DecisionReason.Unfamiliar;
        foreach (var (index, target) in recognizer.Model.Parts.Outputs.Targets.Index())
        {
            var (low, high) = (recognizer.TargetLows[index], recognizer.TargetHighs[index]);
            Assert.InRange(recognizer.Targets[index], low, high);
            Assert.InRange(high - low, hasGrounds ? 0 : 6 * target.Deviation, 1e6);
        }
    }

    private static void AssertNotActedOn(Decision decision) =>
        Assert.True(decision.Status is DecisionStatus.Fault or DecisionStatus.Warmup, decision.ToString());

    private static void AssertRecovered(Decision decision) =>
        Assert.True(decision.Status is DecisionStatus.Ok or DecisionStatus.Unsure, decision.ToString());
}
