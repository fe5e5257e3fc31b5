using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Scoring;

namespace Locomode.Tests.Runtime;

public class DecoderTests : Scratch
{
    [Theory]
    [InlineData("smoothing=true")]
    [InlineData("smoothing=false")]
    public void A_forbidden_change_is_never_emitted_live_or_offline_and_the_decoder_finds_a_way_round(string smoothing)
    {
        var rules = Rules.Load(Write("rules.yaml", "forbid:\n  - level <-> stair_*\n  - [sit, LEVEL]\n"));
        var model = Lab.Train(Lab.Recordings(), "lda", smoothing, rules: rules);

        // At 30 Hz several ticks fall in one sample, and the gap makes the recogniser start again.
        var recording = Lab.Simulate(3, 9, 30).Modes.Without(row => row is > 400 and < 550);
        foreach (var decisions in new[] { Lab.Decide(model, recording), Offline(model, recording) })
        {
            var changes = decisions
                .Zip(decisions.Skip(1), (before, after) => $"{before.Label}>{after.Label}")
                .ToHashSet();
            Assert.Empty(
                changes.Intersect([
                    "level>stair_up",
                    "stair_up>level",
                    "level>stair_down",
                    "stair_down>level",
                    "sit>level",
                ])
            );
            Assert.Contains(decisions, decision => decision.Label.StartsWith("stair", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void A_change_never_seen_in_training_is_unlikely_but_possible()
    {
        var decoder = new Decoder(Lab.Modes.Parts.Outputs.Leading.Decoder);
        decoder.Reset();
        Assert.Equal(1, TicksToReach("sit"));
        int unseen = TicksToReach("stair_down");
        Assert.InRange(unseen, TicksToReach("level") + 1, 50);

        int TicksToReach(string label)
        {
            float[] scores = [.. Lab.Modes.Labels.Select(other => other == label ? 2f : 0)];
            int[] given = new int[200];
            for (int tick = 0; tick < given.Length; tick++)
            {
                decoder.Take(scores, []);
                decoder.Choose();
                given[tick] = decoder.Label;
            }

            return 1 + Array.FindIndex(given, index => Lab.Modes.Labels[index] == label);
        }
    }

    [Fact]
    public void Allow_forbids_everything_else()
    {
        var rules = Rules.Load(Write("rules.yaml", "allow: [1.0 -> 3, 3 <-> 7]"));
        Assert.Equal([false, false, true, true, false, false, true, false, false], rules.Forbidden(["1", "3", "7"]));
    }

    [Theory]
    [InlineData(
        "forbid:\n  - sit -> stair_upp",
        "line 2: no recording has the label 'stair_upp'. The nearest is 'stair_up'"
    )]
    [InlineData("forbid: [sit]", "from -> to")]
    [InlineData("forbidden: []", "unknown key 'forbidden'")]
    [InlineData("sit -> stair_up", "rules are YAML")]
    [InlineData("forbid: [a", "not valid YAML")]
    public void Wrong_rules_are_refused_with_the_place(string text, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => Rules.Load(Write("rules.yaml", text)).Check(["sit", "stair_up"]))
                .Message
        );

    [Fact]
    public void Labels_in_a_quick_loop_make_a_phase_model_whose_cycle_starts_at_initial_contact()
    {
        Assert.False(Lab.Modes.IsPhaseModel);
        Assert.Equal(
            ["loading", "single_support", "pre_swing", "swing"],
            Lab.Phases.Parts.Outputs.Leading.Decoder.Loop.Select(l => Lab.Phases.Labels[l])
        );
        Assert.InRange(Lab.Score(Lab.Phases, Lab.Unseen.Phases).CycleRmse!.Value, 0, 6);
    }

    [Fact]
    public void Rules_settle_where_a_loop_of_numbers_starts_or_that_it_is_none()
    {
        string[] order = ["swing", "loading", "single_support", "pre_swing"];
        Recording[] numbered =
        [
            .. Lab.Recordings(phases: true).Select(one => one.WithLabels(l => $"{Array.IndexOf(order, l)}")),
        ];
        List<string> warnings = [];
        Assert.Equal(
            [0, 1, 2, 3],
            Lab.Train(numbered, "lda", run: new() { Warn = warnings.Add }).Parts.Outputs.Leading.Decoder.Loop
        );
        Assert.Contains(warnings, warning => warning.Contains("'0' is taken to start at initial contact"));
        Assert.Equal(
            [1, 2, 3, 0],
            Lab.Train(
                numbered,
                "lda",
                rules: Rules.Load(Write("a", "loop: [1, 2, 3, 0]"))
            ).Parts.Outputs.Leading.Decoder.Loop
        );
        Assert.False(Lab.Train(numbered, "lda", rules: Rules.Load(Write("b", "loop: none"))).IsPhaseModel);
    }

    [Fact]
    public void The_offline_path_is_better_than_the_live_one()
    {
        var model = Lab.Train(Lab.Recordings(), "lda", "smoothing=true");
        var live = Playback.Of(model, Lab.Unseen.Modes);
        var offline = live with { Decisions = Offline(model, Lab.Unseen.Modes) };
        Assert.True(new Scores(Scorer.Score(offline)).Accuracy > new Scores(Scorer.Score(live)).Accuracy);
    }

    private static Decision[] Offline(Model model, Recording recording) =>
        Array.ConvertAll(new OfflinePath(model, recording).BestPath(), full => full.Main);
}
