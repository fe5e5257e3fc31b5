using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Scoring;
using Locomode.Tests.Device;
using static Locomode.Tests.Outputs.Controller;

namespace Locomode.Tests.Outputs;

public class SeveralOutputTests : Scratch
{
    private static Model Model => Controller.Model;

    [Fact]
    public void One_network_gives_mode_phase_cycle_speed_and_slope_for_a_new_person()
    {
        var scores = Lab.Score(Model, Newcomer);

        Assert.InRange(scores.Accuracy!.Value, 85, 100);
        Assert.InRange(Assert.Single(scores.Outputs).Scores.Accuracy!.Value, 88, 100);
        Assert.InRange(scores.CycleRmse!.Value, 0, 3);
        Assert.InRange(scores.Tally.Targets["speed"].R2!.Value, 0.9, 1);
        Assert.InRange(scores.Tally.Targets["slope"].R2!.Value, 0.85, 1);
    }

    [Fact]
    public void The_cycle_never_runs_backwards_and_its_rate_is_the_strides()
    {
        var decisions = Lab.Decide(Model, Newcomer);
        float[] truth = Newcomer.Cycle!.Values;
        int[] walking =
        [
            .. Enumerable.Range(1, Newcomer.Rows - 101).Where(row => !float.IsNaN(truth[row] + truth[row + 100])),
        ];

        Assert.All(decisions.Zip(decisions.Skip(1)), pair =>
            Assert.InRange((pair.Second.Cycle - pair.First.Cycle + 1) % 1, 0, 0.3)
        );
        double error = walking.Average(row =>
            Math.Abs(decisions[row + 10].StrideRateHz - (5 * ((truth[row + 20] - truth[row] + 1) % 1)))
        );
        Assert.InRange(error, 0, 0.08);
    }

    [Fact]
    public void At_rest_the_mode_is_ok_while_the_phase_has_no_confidence_and_the_stride_no_rate()
    {
        var sitting = Play(Model, Newcomer)[^100..];

        Assert.All(sitting, one =>
            Assert.Equal(
                ("sit", DecisionStatus.Ok, 0, 0),
                (one.Main.Label, one.Main.Status, one.Outputs[0].Confidence, one.Main.StrideRateHz)
            )
        );
        Assert.Single(sitting.DistinctBy(one => one.Main.Cycle));
    }

    [Fact]
    public void In_a_slowed_walk_the_speed_falls_and_the_slope_does_not()
    {
        var slow = Newcomer.Slowed(2).Times(0.5, "thigh_gyro_y", "shank_gyro_y");
        var estimates = Play(Model, slow);
        int[] climbing =
        [
            .. Enumerable
                .Range(100, slow.Rows - 100)
                .Where(row => slow.Labels[row] == "stair_up" && slow.Labels[row - 100] == "stair_up"),
        ];

        Assert.Equal([1, 0], Model.Parts.Outputs.Targets.Select(target => target.SpeedPower));
        Assert.InRange(climbing.Average(row => estimates[row].Targets[0] / slow.Targets[0].Values[row]), 0.35, 0.7);
        Assert.InRange(climbing.Average(row => estimates[row].Targets[1]), 21, 36);
    }

    [Fact]
    public void The_user_can_say_which_targets_go_with_the_pace()
    {
        var model = Train("steps=1 scales_with_speed=1/slope");

        Assert.Equal([0, -1], model.Parts.Outputs.Targets.Select(target => target.SpeedPower));
        Assert.Contains(
            "no --target",
            Assert.Throws<UsageException>(() => Train("scales_with_speed=sped")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void In_a_fault_every_output_holds_and_none_is_ever_nan()
    {
        var broken = Newcomer.Changed(
            (row, _, value) => row is < 20 or (>= 1500 and < 1600) ? float.PositiveInfinity : value
        );
        var all = Play(Model, broken);

        Assert.All(all, one =>
            Assert.All([one.Main.Cycle, one.Main.StrideRateHz, .. one.Targets], value =>
                Assert.True(float.IsFinite(value))
            )
        );
        Assert.All(all[1500..1600], one =>
        {
            Assert.Equal(all[1499].Targets, one.Targets);
            Assert.Equal(
                (all[1499].Main.Cycle, all[1499].Outputs[0].Label, 0),
                (one.Main.Cycle, one.Outputs[0].Label, one.Outputs[0].Confidence)
            );
        });
    }

    [Fact]
    public void A_recogniser_with_every_output_allocates_nothing()
    {
        var recognizer = new Recognizer(Model);
        Run(0, 1500);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Run(1500, 3000);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Contains(recognizer.Outputs[0].Label, Model.LabelsOf(0));
        Assert.Equal(Model.Targets.Count, recognizer.Targets.Length);

        void Run(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                recognizer.Step(Newcomer.TimesS[row], Newcomer.Sample(row));
            }
        }
    }

    [Fact]
    public void Rules_let_the_mode_change_only_in_the_named_phases_while_the_wearer_walks()
    {
        var rules = Rules.Load(
            Write(
                "rules.yaml",
                "mode_changes_in: [swing]\nstep_event: swing\nallow: [sit <-> stand, stand <-> level, level <-> *_*]"
            )
        );
        var model = Train("steps=400 watch=true", rules);
        var playback = Playback.Of(model, Newcomer);

        var all = Play(model, Newcomer);
        var changes = all.Zip(all.Skip(1)).Where(pair => pair.First.Main.Label != pair.Second.Main.Label);
        var inStride = changes
            .Select(pair => pair.Second)
            .Where(one => one.Main is { StrideRateHz: > 0, Status: not DecisionStatus.Warmup })
            .ToList();
        Assert.InRange(inStride.Count, 8, 30);
        Assert.All(inStride, one => Assert.Equal("swing", one.Outputs[0].Label));
        Assert.Equal("sit", playback.Decisions[^1].Label);
        Assert.Equal("swing", Scorer.Score(playback).StepEvent);
        CProgram.AssertSameAsHost(model, Folder, Newcomer);
    }

    [Fact]
    public void Steps_are_scored_at_initial_contact_with_the_transitional_ones_apart()
    {
        var playback = Playback.Of(Model, Newcomer);
        string?[] phases = Newcomer.LabelColumns[1].Labels;
        int[] contacts =
        [
            .. Enumerable
                .Range(1, Newcomer.Rows - 1)
                .Where(row => phases[row] == "loading" && phases[row - 1] == "swing"),
        ];
        int changes = contacts
            .Zip(contacts.Skip(1))
            .Count(pair => Newcomer.Labels[pair.First] != Newcomer.Labels[pair.Second]);

        var tally = Scorer.Score(playback);

        Assert.Equal((contacts.Length - changes, changes), (tally.SteadySteps.All, tally.TransitionalSteps.All));
        Assert.Equal(
            contacts.Count(row => playback.Decisions[row].Label == Newcomer.Labels[row]),
            (tally.SteadySteps + tally.TransitionalSteps).Right
        );
    }

    [Fact]
    public void A_numbers_scores_add_up_over_recordings()
    {
        var (first, second) = (new ErrorTally(), new ErrorTally());
        first.Count(1001, 1, 0.1);
        first.Count(1003, -1, 0.1);
        second.Count(1008, 2, 0.9);

        first.Add(second);

        Assert.Equal(Math.Sqrt(2), first.Rmse!.Value, 1e-12);
        Assert.Equal(4.0 / 3, first.Mae!.Value, 1e-12);
        Assert.Equal(1 - (6.0 / 26), first.R2!.Value, 1e-9);
        Assert.Equal([1, 2], first.RmseOverStride.Where(double.IsFinite));
    }

    [Fact]
    public void The_saved_model_and_its_c_give_every_output_alike()
    {
        var saved = Locomode.Model.Load(Save(Model));
        var broken = Newcomer.Changed((row, _, value) => row is < 20 or (>= 1500 and < 1600) ? float.NaN : value);

        Assert.Equal(Lab.Bytes(Model), Lab.Bytes(saved));
        CProgram.AssertSameAsHost(saved, Folder, Newcomer, broken);
        CProgram.AssertSameAsHost(saved, "int8", Folder, Newcomer);
    }

    [Fact]
    public void A_model_of_a_cycle_alone_is_still_at_rest_in_c_too()
    {
        var model = Train("steps=300 watch=true", change: CycleOnly);
        var decisions = Lab.Decide(model, Newcomer);

        Assert.Equal(("", DecisionReason.Still), (decisions[^1].Label, decisions[^1].Reason));
        Assert.Equal(DecisionStatus.Ok, decisions[2500].Status);
        Assert.InRange(Lab.Score(model, CycleOnly(Newcomer)).CycleRmse!.Value, 0, 4);
        CProgram.AssertSameAsHost(model, Folder, Newcomer);

        static Recording CycleOnly(Recording one) =>
            one with
            {
                Outputs =
                [
                    new LabelColumn("", [.. one.Cycle!.Values.Select(value => float.IsNaN(value) ? null : "")]),
                    one.Cycle,
                ],
            };
    }

    [Fact]
    public void Personalising_on_modes_alone_keeps_the_other_outputs()
    {
        var wearer = Simulate(Lab.NewcomersNumber, 2).Modes;
        var adaptation = new Adaptation(
            Model,
            Lab.Settings("tcn", $"{Controller.Settings} finetune_steps=80"),
            Strategy.Finetune,
            []
        );

        var fitted = Lab.Score(adaptation.Apply([wearer], new TrainingRun()), Newcomer);

        var general = Lab.Score(Model, Newcomer);
        Assert.InRange(fitted.CycleRmse!.Value, 0, general.CycleRmse!.Value + 0.5);
        Assert.InRange(fitted.Tally.Targets["speed"].Rmse!.Value, 0, 1.25 * general.Tally.Targets["speed"].Rmse!.Value);
    }

    [Fact]
    public void Another_method_is_refused_with_the_one_that_can()
    {
        var refusal = Assert.Throws<UsageException>(() => Lab.Train([Newcomer], "lda"));

        Assert.Contains("need the method tcn", refusal.Message, StringComparison.Ordinal);
    }

    private static (Decision Main, OutputDecision[] Outputs, float[] Targets)[] Play(Model model, Recording recording)
    {
        var recognizer = new Recognizer(model);
        return
        [
            .. recording.TimesS.Select(
                (timeS, row) =>
                    (
                        recognizer.Step(timeS, recording.Sample(row)),
                        recognizer.Outputs.ToArray(),
                        recognizer.Targets.ToArray()
                    )
            ),
        ];
    }
}
