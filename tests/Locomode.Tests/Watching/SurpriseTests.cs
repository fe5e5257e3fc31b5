using Locomode.Data.Recordings;
using Locomode.Export.Int8;
using Locomode.Kernels;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting.Watch;
using Locomode.Stages;
using Locomode.Tests.Device;

namespace Locomode.Tests.Watching;

public class SurpriseTests : Scratch
{
    /// <summary>
    /// Simulated pedalling: walking's postures and sizes, in a smooth round that no corrupted crop is like.
    /// </summary>
    private static readonly Recording Pedalling = Rounds(Lab.Newcomer.Modes.Only("level").MaxBy(one => one.Rows)!);

    private static Model SurpriseAlone =>
        new(Lab.WatchedModes.Parts with { Detectors = [Lab.WatchedModes.Parts.Detectors.Single(IsSurprise)] });

    [Fact]
    public void The_stage_gives_the_error_over_the_expected_error_once_its_horizon_has_passed()
    {
        // Each channel is to rise by 1, give or take a half and a tenth; the second is held to its least.
        float[] bias = [1, 1, MathF.Log(0.5f), -9];
        var predictor = new Pipeline([
            new DenseStage(new(new FloatTensor(new float[8], 2, 4), bias), rectified: false),
        ]);
        var runner = new PipelineRunner(new Pipeline([new SurpriseStage(predictor, horizonTicks: 2)]));
        float[][] ticks = [[0, 0], [5, 5], [2, 1.1f], [6, 100]];

        float[] outputs = [.. ticks.Select(tick => runner.Step(tick) ? runner.Output[0] : float.NaN)];

        Reference.Close([0, 0, (2 + (0.1f * MathF.Exp(2.3f))) / 2, SurpriseStage.LargestRatio / 2], outputs, 1e-5);
    }

    [Fact]
    public void By_itself_it_notices_a_movement_that_nobody_planned_for_and_not_a_new_person()
    {
        Assert.InRange(Unfamiliar(SurpriseAlone, Pedalling), 80, 100);
        Assert.InRange(Unfamiliar(Int8Form.Of(SurpriseAlone), Pedalling), 80, 100);
        Assert.InRange(Unfamiliar(SurpriseAlone, Lab.Newcomer.Modes), 0, 2);
    }

    [Fact]
    public void The_c_is_surprised_by_the_same_samples()
    {
        CProgram.AssertSameAsHost(SurpriseAlone, Folder, Pedalling, Lab.Newcomer.Modes);
        CProgram.AssertSameAsHost(SurpriseAlone, "int8", Folder, Pedalling);
    }

    [Fact]
    public void A_wearers_own_movement_is_learned()
    {
        var fitted = WatchFit.Familiarize(SurpriseAlone, [Pedalling], new TrainingRun());

        Assert.InRange(Unfamiliar(fitted, Pedalling), 0, 3);
        Assert.InRange(Unfamiliar(fitted, Lab.Newcomer.Modes), 0, 2);
    }

    [Fact]
    public void People_held_out_loosen_a_limit_as_far_as_they_need_within_its_bounds()
    {
        var detector = SurpriseAlone.Parts.Detectors[0];
        var odd = TrainingSet.For(SurpriseAlone, [Pedalling]);
        var usual = TrainingSet.For(SurpriseAlone, [Lab.Unseen.Modes]);
        var rule = new LimitRule(Share: 0.01, Margin: 0, Least: -0.2, Most: 4, ForOnePerson: 0);

        double needed = rule.SpreadsOn(odd, detector, new());

        var trace = new DetectorTrace(detector, odd, new());
        Assert.InRange(trace.FlaggedShare(needed), 0, 0.01);
        Assert.InRange(trace.FlaggedShare(needed - 0.05), 0.01, 1);
        Assert.Equal(-0.2, rule.SpreadsOn(usual, detector, new()), 0.01);
        Assert.Equal(needed - 0.1, (rule with { Most = needed - 0.1 }).SpreadsOn(odd, detector, new()), 0.01);
    }

    [Fact]
    public void With_people_to_hold_out_all_of_them_and_a_new_one_are_familiar_on_any_thread_count()
    {
        Recording[] lab = [.. Enumerable.Range(1, 5).Select(person => Lab.Simulate(person, 1).Modes)];

        var model = Lab.Train(lab, "lda", "watch=true watch_steps=400");
        var again = Lab.Train(lab, "lda", "watch=true watch_steps=400", new TrainingRun { Threads = 1 });

        Assert.Equal(Lab.Bytes(model), Lab.Bytes(again));
        Assert.All([.. lab, Lab.Newcomer.Modes], one => Assert.InRange(Unfamiliar(model, one), 0, 2));
        Assert.InRange(Unfamiliar(model, Pedalling), 80, 100);
    }

    private static bool IsSurprise(Locomode.Watching.Detector detector) =>
        detector.Pipeline.Stages[^1] is SurpriseStage;

    private static double Unfamiliar(Model model, Recording recording) =>
        Lab.Decide(model, recording).Share(DecisionReason.Unfamiliar);

    private static Recording Rounds(Recording walk)
    {
        var moments = walk.Columns().Select(column => Data.Statistics.Moments.Of(column)).ToList();
        return Lab
            .Newcomer.Modes.Slice(0, 2000)
            .WithLabels(_ => "level")
            .Changed(
                (row, channel, _) =>
                    (float)(
                        moments[channel].Mean + (1.4 * moments[channel].Deviation * Math.Sin((0.09 * row) + channel))
                    )
            );
    }
}
