using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Fitting.Watch;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Tests.Device;

namespace Locomode.Tests.Watching;

public class UnfamiliarTests : Scratch
{
    private static readonly Recording Newcomer = Lab.Newcomer.Modes;

    private static readonly Dictionary<string, Recording> Mishaps = new()
    {
        ["upside down"] = Newcomer.ThighTurned(180),
        ["exchanged"] = Newcomer.ImusExchanged(),
        ["in g"] = Newcomer.Times(1 / 9.81, "thigh_acc_x", "thigh_acc_z", "shank_acc_x", "shank_acc_z"),
    };

    public static TheoryData<string> MishapNames => [.. Mishaps.Keys];

    public static TheoryData<string> Methods => [.. MethodCatalogue.All.Select(method => method.Name)];

    [Fact]
    public void A_new_person_is_familiar_even_at_half_speed()
    {
        Assert.InRange(Lab.Decide(Lab.WatchedModes, Newcomer).Share(DecisionReason.Unfamiliar), 0, 2);
        Assert.InRange(Lab.Decide(Lab.WatchedModes, Newcomer.Slowed(2)).Share(DecisionReason.Unfamiliar), 0, 2);
    }

    [Theory]
    [MemberData(nameof(MishapNames))]
    public void A_wrong_set_up_is_unsure_with_no_confidence(string mishap)
    {
        var decisions = Lab.Decide(Lab.WatchedModes, Mishaps[mishap]);

        Assert.InRange(Lab.Score(Lab.WatchedModes, Mishaps[mishap]).WrongOkShare!.Value, 0, 10);
        Assert.InRange(decisions.Share(DecisionReason.Unfamiliar), 60, 100);
        Assert.All(decisions.Where(one => one.Reason == DecisionReason.Unfamiliar), one =>
            Assert.Equal((DecisionStatus.Unsure, 0), (one.Status, one.Confidence))
        );
    }

    [Fact]
    public void It_notices_within_half_a_second_and_recovers_by_itself()
    {
        var slipped = Newcomer.Changed((row, channel, value) =>
            row is >= 2000 and < 3000 ? Mishaps["upside down"].Sample(row)[channel] : value
        );
        var decisions = Lab.Decide(Lab.WatchedModes, slipped);

        Assert.Equal(100, decisions[2050..3000].Share(DecisionReason.Unfamiliar));
        Assert.Equal(0, decisions[3400..4000].Share(DecisionReason.Unfamiliar));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_has_the_watch_unless_it_is_turned_off(string method)
    {
        Assert.True(new Settings(MethodCatalogue.Find(method)).IsOn("watch"));
        Assert.Empty(Lab.Trained(method).Parts.Detectors);
    }

    [Fact]
    public void With_one_person_to_learn_from_it_is_lenient_but_not_blind()
    {
        var model = Lab.Train(Lab.Recordings()[..2], "lda", "watch=true");

        Assert.InRange(Lab.Decide(model, Newcomer).Share(DecisionReason.Unfamiliar), 0, 2);
        Assert.InRange(Lab.Decide(model, Mishaps["upside down"]).Share(DecisionReason.Unfamiliar), 80, 100);
    }

    [Fact]
    public void What_a_lab_left_unlabelled_does_not_become_familiar()
    {
        var stray = Lab.Recordings()[0].ThighTurned(180).WithLabels(_ => null);
        var model = Lab.Train([.. Lab.Recordings(), stray], "lda", "watch=true");

        Assert.InRange(Lab.Decide(model, stray).Share(DecisionReason.Unfamiliar), 80, 100);
    }

    [Fact]
    public void A_fitted_wearer_is_familiar_and_a_wrong_set_up_still_is_not()
    {
        var wearer = Newcomer.ThighTurned(70);
        Assert.InRange(Lab.Decide(Lab.WatchedModes, wearer).Share(DecisionReason.Unfamiliar), 20, 100);

        Tool.Run("personalize", Save(Lab.WatchedModes), Save(wearer, "ann/walk.csv"), "--out", At("ann.model"))
            .Succeeded();

        var fitted = Model.Load(At("ann.model"));
        var later = Lab.Simulate(Lab.NewcomersNumber, 2).Modes;
        Assert.InRange(Lab.Decide(fitted, later.ThighTurned(70)).Share(DecisionReason.Unfamiliar), 0, 3);
        Assert.InRange(Lab.Decide(fitted, later.ThighTurned(230)).Share(DecisionReason.Unfamiliar), 80, 100);
    }

    [Fact]
    public void A_wearer_who_is_familiar_leaves_the_watch_as_it_is()
    {
        var fitted = WatchFit.Familiarize(Lab.WatchedModes, [Lab.Recordings()[0]], new TrainingRun());

        Assert.Equal(Lab.Bytes(Lab.WatchedModes), Lab.Bytes(fitted));
    }

    [Fact]
    public void The_c_gives_the_same_reasons()
    {
        var broken = Newcomer.Changed((row, channel, value) =>
            (row / 300, channel) switch
            {
                (4, 2) => float.NaN,
                (7, 3) => 1e6f,
                (10, 5) => 0.5f,
                (13, _) => Newcomer.Sample(3900)[channel],
                _ => value,
            }
        );
        DecisionReason[] faults =
        [
            DecisionReason.Missing,
            DecisionReason.OutOfRange,
            DecisionReason.Stuck,
            DecisionReason.Frozen,
        ];
        Assert.Empty(faults.Except(Lab.Decide(Lab.WatchedModes, broken).Select(one => one.Reason)));

        CProgram.AssertSameAsHost(Lab.WatchedModes, Folder, Newcomer, Mishaps["exchanged"], broken);
        CProgram.AssertSameAsHost(Lab.WatchedModes, "int8", Folder, Mishaps["exchanged"]);
    }

    [Fact]
    public void Reasons_are_a_last_column_only_when_asked_for()
    {
        string model = Save(Lab.WatchedModes);
        string file = Save(Mishaps["upside down"], "walk.csv");

        string[] plain = Tool.Run("predict", model, file).Lines;
        string[] reasoned = Tool.Run("predict", model, file, "--reasons").Lines;

        Assert.Equal("time,label,confidence,status,reason", reasoned[0]);
        Assert.Equal(plain, reasoned.Select(line => line[..line.LastIndexOf(',')]));
        Assert.EndsWith(",warmup,warmup", reasoned[1], StringComparison.Ordinal);
        Assert.EndsWith(",0.0000,unsure,unfamiliar", reasoned[2000], StringComparison.Ordinal);
        Assert.EndsWith(
            ",0.0000,unsure,unfamiliar",
            Tool.Run("predict", model, file, "--reasons", "--offline").Lines[2000],
            StringComparison.Ordinal
        );
        Assert.Equal(reasoned, Tool.Feed(File.ReadAllText(file), "stream", model, "--reasons").Lines);
        string json = Tool.Feed(File.ReadAllText(file), "stream", model, "--to", "jsonl").Lines[2000];
        Assert.Equal("unfamiliar", (string?)JsonNode.Parse(json)!["reason"]);
    }

    [Theory]
    [InlineData("upside down", "the IMU 'thigh' (thigh_acc_x, thigh_acc_z, thigh_gyro_y) is turned by 180 degrees")]
    [InlineData("exchanged", "are exchanged")]
    [InlineData("in g", "thigh_acc_x, thigh_acc_z are 9.81 times too small (g, not m/s2)")]
    public void Every_command_names_the_sensor_and_the_likely_cause(string mishap, string cause)
    {
        string model = Save(Lab.WatchedModes);
        string file = Save(Mishaps[mishap], "ann/walk.csv");
        Outcome[] outcomes =
        [
            Tool.Run("predict", model, file),
            Tool.Run("predict", model, file, "--offline"),
            Tool.Run("evaluate", model, file),
            Tool.Feed(File.ReadAllText(file), "stream", model),
            Tool.Run("export", model, file, "--format", "c", "--out", At("c")),
        ];

        Assert.All(outcomes, outcome => Assert.Contains(cause, outcome.Succeeded().Error, StringComparison.Ordinal));
    }

    [Fact]
    public void Scores_give_the_share_of_each_reason_and_of_wrong_and_ok()
    {
        var exchanged = Mishaps["exchanged"];
        var json = Tool.Run("evaluate", Save(Lab.WatchedModes), Save(exchanged, "ann/walk.csv"), "--json").Json;
        var decisions = Lab.Decide(Lab.WatchedModes, exchanged);
        double wrongAndOk = decisions
            .Zip(exchanged.Labels)
            .Average(pair => pair.First.Status == DecisionStatus.Ok && pair.First.Label != pair.Second ? 100.0 : 0);

        Assert.Equal(wrongAndOk, (double)json["wrong_ok_share"]!, 1e-5);
        Assert.Equal(decisions.Share(DecisionReason.Unfamiliar), (double)json["reasons"]!["unfamiliar"]!, 1e-5);
        Assert.Contains("exchanged", (string?)json["warnings"]![0], StringComparison.Ordinal);
    }

    [Fact]
    public void Usual_input_gets_no_warning()
    {
        Assert.Equal("", Tool.Run("predict", Save(Lab.WatchedModes), Save(Newcomer, "walk.csv")).Succeeded().Error);
    }
}
