using System.Numerics;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Tests.Device;

namespace Locomode.Tests.Watching;

public class AlignTests : Scratch
{
    private static readonly Recording Newcomer = Lab.Newcomer.Modes;

    private static readonly Dictionary<string, (Func<Recording, Recording> Spoil, string Words)> Mishaps = new()
    {
        ["turned"] = (
            one => one.ThighTurned(125),
            "the IMU 'thigh' (thigh_acc_x, thigh_acc_z, thigh_gyro_y) is turned by 12"
        ),
        ["on the far side"] = (
            one => one.Times(-1, "shank_acc_x", "shank_gyro_y"),
            "shank_acc_x, shank_gyro_y have the opposite sign"
        ),
        ["encoder reversed"] = (one => one.Times(-1, "knee_angle"), "knee_angle has the opposite sign"),
        ["encoder in radians"] = (
            one => one.Times(Math.PI / 180, "knee_angle"),
            "knee_angle is 57.3 times too small (radians, not degrees)"
        ),
        ["gyroscopes in degrees"] = (
            one => one.Times(180 / Math.PI, "thigh_gyro_y", "shank_gyro_y"),
            "shank_gyro_y is 57.3 times too large"
        ),
        ["counts"] = (one => one.Times(4096 / 9.81, "shank_acc_x", "shank_acc_z"), "raw counts"),
        ["exchanged"] = (one => one.ImusExchanged(), "are exchanged"),
        ["all at once"] = (
            one => one.ThighTurned(-90).Times(1 / 9.81, "shank_acc_x", "shank_acc_z").ImusExchanged(),
            "are exchanged"
        ),
    };

    public static TheoryData<string> MishapNames => [.. Mishaps.Keys];

    [Theory]
    [MemberData(nameof(MishapNames))]
    public void It_says_what_differs_and_the_new_model_does_as_well_as_before(string name)
    {
        var (spoil, words) = Mishaps[name];

        var outcome = Align(Lab.WatchedModes, Walk(spoil)).Succeeded();

        Assert.Contains(words, outcome.Output, StringComparison.Ordinal);
        var aligned = Model.Load(At("aligned.model"));
        var scores = Lab.Score(aligned, spoil(Newcomer));
        Assert.InRange(scores.Accuracy!.Value, Lab.Score(Lab.WatchedModes, Newcomer).Accuracy!.Value - 3, 100);
        Assert.InRange(scores.Share(DecisionReason.Unfamiliar)!.Value, 0, 2);
        Assert.Equal(0, scores.Share(DecisionStatus.Fault));
    }

    [Fact]
    public void It_changes_nothing_where_nothing_is_amiss()
    {
        var json = Align(Lab.WatchedModes, Walk(one => one), "--json").Json;

        Assert.False((bool)json["changed"]!);
        Assert.Equal(Lab.Bytes(Lab.WatchedModes), File.ReadAllBytes(At("aligned.model")));
    }

    [Fact]
    public void A_whole_imu_is_turned_back_about_any_axis()
    {
        var model = Lab.Train([.. Lab.Recordings().Select(SixAxes)], "lda", "watch=true");

        var aligned = Realignment.Run(model, [.. Walk(SixAxes).Select(Askew)], new TrainingRun());

        Assert.Equal("turned", Assert.Single(aligned.Differences).Kind);
        var (plain, askew) = (SixAxes(Newcomer), Askew(SixAxes(Newcomer)));
        Assert.All(Enumerable.Range(0, plain.Rows), row =>
        {
            // To within how this person's strap sits beside the others'.
            var back = new Vector3(aligned.Model.Parts.Alignment!.Apply([.. askew.Sample(row)]));
            var acceleration = new Vector3(plain.Sample(row));
            Assert.InRange(Vector3.Distance(back, acceleration), 0, 0.2 * acceleration.Length());
        });

        static Recording Askew(Recording one) =>
            one.Turned(50, ("acc_x", "acc_y"), ("gyro_x", "gyro_y"))
                .Turned(110, ("acc_y", "acc_z"), ("gyro_y", "gyro_z"));
    }

    [Fact]
    public void A_phase_model_aligns_on_a_whole_circuit()
    {
        var turned = Lab.Newcomer.Phases.ThighTurned(180);

        var aligned = Realignment.Run(Lab.WatchedPhases, [turned], new TrainingRun()).Model;

        Assert.Equal(
            Lab.Score(Lab.WatchedPhases, Lab.Newcomer.Phases).Accuracy!.Value,
            Lab.Score(aligned, turned).Accuracy!.Value,
            1.0
        );
    }

    [Fact]
    public void An_aligned_model_can_be_aligned_back_personalised_and_exported()
    {
        var turned = Newcomer.ThighTurned(125);
        var aligned = Realignment.Run(Lab.WatchedModes, Walk(one => one.ThighTurned(125)), new TrainingRun()).Model;

        Assert.Null(Realignment.Run(aligned, Walk(one => one), new TrainingRun()).Model.Parts.Alignment);
        string source = Save(Lab.Recordings()[0], "source/bob/walk.csv");
        Tool.Run(
                "personalize",
                Save(aligned),
                Save(turned, "ann/walk.csv"),
                "--source",
                source,
                "--out",
                At("ann.model")
            )
            .Succeeded();
        var later = Lab.Simulate(Lab.NewcomersNumber, 2).Modes.ThighTurned(125);
        Assert.InRange(
            Lab.Score(Model.Load(At("ann.model")), later).Accuracy!.Value,
            Lab.Score(aligned, later).Accuracy!.Value - 2,
            100
        );
        CProgram.AssertSameAsHost(aligned, Folder, turned);
    }

    [Fact]
    public void One_stuck_axis_of_a_turned_sensor_is_still_a_fault()
    {
        var aligned = Realignment.Run(Lab.WatchedModes, Walk(one => one.ThighTurned(125)), new TrainingRun()).Model;
        var stuck = Newcomer
            .ThighTurned(125)
            .Changed((row, channel, value) => row > 1500 && channel == 0 ? 1.5f : value);

        Assert.Equal(DecisionReason.Stuck, Lab.Decide(aligned, stuck)[1600].Reason);
    }

    [Fact]
    public void A_walk_that_is_plainly_level_is_aligned_though_the_model_misnames_it()
    {
        var parts = Lab.WatchedModes.Parts;
        string[] exchanged = [.. parts.Outputs.Leading.Labels];
        (exchanged[0], exchanged[1]) = (exchanged[1], exchanged[0]);
        var mistaken = new Model(
            parts with
            {
                Outputs = parts.Outputs.With<LabelOutput>(one => one with { Labels = exchanged }),
            }
        );

        var outcome = Align(mistaken, Walk(one => one.Times(-1, "knee_angle"))).Succeeded();

        Assert.Contains("knee_angle has the opposite sign", outcome.Output);
        Assert.Contains($"like level walking, but the model takes them for {exchanged[0]}", outcome.Error);
    }

    [Fact]
    public void It_refuses_with_the_cause_and_writes_nothing()
    {
        var model = Lab.WatchedModes;
        Recording[] stairs =
        [
            .. Enumerable
                .Range(1, 5)
                .SelectMany(trial => Lab.Simulate(Lab.NewcomersNumber, trial).Modes.Only("stair_up")),
        ];

        Align(model, Newcomer.Only("sit")).Failed(1, "regular strides");
        Align(model, Walk(one => one)[..1]).Failed(1, "20 s or more");
        Align(model, stairs).Failed(1, "level");
        Align(model, Walk(one => one.Times(0, "shank_gyro_y"))).Failed(1, "shank_gyro_y never changed");
        Align(model, Walk(one => one.Changed((_, _, value) => (ushort)(short)(20 * value)))).Failed(1, "unsigned");
        Align(Lab.Modes, Walk(one => one)).Failed(1, "Train it again");
        Assert.False(File.Exists(At("aligned.model")));
    }

    private static Recording[] Walk(Func<Recording, Recording> spoil) => spoil(Newcomer).Only("level");

    // The shank's IMU alone, with sideways movement made up from the other signals.
    private static Recording SixAxes(Recording recording) =>
        recording with
        {
            Channels = ["acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z"],
            Values =
            [
                .. recording
                    .Values.Chunk(recording.Channels.Length)
                    .SelectMany(all => new[] { all[3], 0.2f * all[0], all[4], 0.2f * all[2], all[5], 0.003f * all[6] }),
            ],
        };

    private Outcome Align(Model model, Recording[] walk, params string[] flags) =>
        Tool.Run([
            "align",
            Save(model),
            .. walk.Select((one, index) => Save(one, $"ann/walk{index}.csv")),
            "--out",
            At("aligned.model"),
            .. flags,
        ]);
}
