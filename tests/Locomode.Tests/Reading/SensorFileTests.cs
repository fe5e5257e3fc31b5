using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Tests.Reading;

/// <summary>Folders with a file for each sensor, and sensors that are out of step.</summary>
public sealed class SensorFileTests : ReadingTest
{
    private const string Yaml = "sensor_files: {thigh: thigh-*.csv, shank: shank-*.csv, plate: plate-*.csv}\n";

    [Theory]
    [InlineData("P/S-T.csv", "{shank: \"shank-*.csv\", thigh: \"thigh-*.csv\"}", "ann/1")]
    [InlineData("P/walk_T_S.csv", "{shank: \"*_shank.csv\", thigh: \"*_thigh.csv\"}", "ann/walk_1")]
    [InlineData("P/walk_S_T.csv", "{shank: \"*_shank_*.csv\", thigh: \"*_thigh_*.csv\"}", "")]
    [InlineData("P/T/S.csv", "{shank: shank.csv, thigh: thigh.csv}", "ann/1/1")]
    [InlineData("P/S/T.csv", "{shank: \"shank/*.csv\", thigh: \"thigh/*.csv\"}", "ann/1")]
    [InlineData("S/P/T.csv", "{shank: \"shank/*/*.csv\", thigh: \"thigh/*/*.csv\"}", "ann/1")]
    public void Inspect_gives_the_line_that_joins_them(string layout, string patterns, string converted)
    {
        foreach (var (person, trial) in new[] { ("ann", 1), ("ann", 2), ("bob", 1) })
        {
            foreach (string sensor in new[] { "thigh", "shank" })
            {
                string name = layout.Replace("P", person).Replace("S", sensor).Replace("T", $"{trial}");
                Write(
                    $"set/{name}",
                    Table("time,acc", 100 * trial, row => $"{row / 100.0},{(sensor == "thigh" ? 10 : 20) + (row % 7)}")
                );
            }
        }

        var finding = Tool.Run("inspect", At("set"), "--json").Json["findings"]![0]!;
        string line = (string)finding["mend"]![0]!;
        Assert.Equal("sensor_files", (string?)finding["kind"]);
        Write("set/locomode.yaml", line);
        var recordings = Load(At("set"));
        Assert.Equal(["ann", "ann", "bob"], recordings.Select(one => one.Subject));
        Assert.All(recordings, one => Assert.Equal([20, 10], one.Values[..2]));
        Assert.Empty(Warnings);
        if (converted.Length > 0)
        {
            Assert.Equal($"sensor_files: {patterns}", line);
            Assert.Equal(["shank_acc", "thigh_acc"], recordings[0].Channels);
            Tool.Run("convert", At("set"), "--out", At("out")).Succeeded();
            Assert.Equal(recordings[0].Values, Read(At($"out/{converted}.csv")).Values);
        }
    }

    [Fact]
    public void Trials_are_not_taken_for_sensors()
    {
        Array.ForEach(["left_turn", "right_turn", "a", "b"], name =>
            Write(
                $"set/ann/{name}.csv",
                Table("time,acc", name == "left_turn" ? 110 : 100, row => $"{row / 100.0},{row % 7}")
            )
        );
        Assert.DoesNotContain("sensor_files", Tool.Run("inspect", At("set")).Succeeded().Error);
    }

    [Theory]
    [InlineData("", "stance:60 swing:40")]
    [InlineData("mend: {sensors: [plate], shift_ms: -90}", "stance:51 swing:40")]
    [InlineData("mend: {people: [ann], channels: [plate_f*], shift_ms: -90}", "stance:51 swing:40")]
    [InlineData("mend: {people: [bob], sensors: [plate], shift_ms: -90}", "stance:60 swing:40")]
    public void Phases_come_from_one_sensor_to_the_others_and_move_with_it(string mend, string runs)
    {
        WriteTrial("ann", 1);
        Write("set/locomode.yaml", $"{Yaml}phases: {{contact: force}}\n{mend}");
        var recording = Read(At("set"));
        Assert.Equal(["thigh_acc", "shank_acc"], recording.Channels);
        Assert.Equal((100, 400), (recording.RateHz, recording.Rows));
        Assert.StartsWith(runs, Runs(recording));
    }

    [Theory]
    [InlineData("1_labels.csv", "")]
    [InlineData("shank-1_labels.csv", "")]
    [InlineData("marks-1.csv", ", labels: marks-*.csv")]
    public void A_file_of_labels_labels_the_whole(string name, string more)
    {
        WriteTrial("ann", 1);
        Write($"set/ann/{name}", "start,end,label\n0,1,sit\n1,9,stand\n");
        Write("set/locomode.yaml", $"sensor_files: {{thigh: thigh-*.csv, shank: shank-*.csv{more}}}\nignore: [plate*]");
        Assert.Equal("sit:100 stand:300", Runs(Read(At("set"))));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_trial_that_lacks_a_sensor_is_named_unless_the_model_does_without()
    {
        WriteTrial("ann", 1);
        WriteTrial("ann", 2);
        File.Delete(At("set/ann/shank-2.csv"));
        Write("set/locomode.yaml", Yaml);
        Read(At("set"));
        AssertWarned(
            $"thigh-2.csv: its recording lacks the sensor shank: there is no {At("set/ann/shank-2.csv")}; passed over"
        );
        Assert.Equal(2, Load(At("set"), needs: new() { Channels = ["thigh_acc"] }).Count);
        var refusal = Assert.ThrowsAny<InputException>(() =>
            Read(At("set/ann/plate-2.csv"), needs: new() { Channels = ["shank_acc"] })
        );
        Assert.Contains("lacks the sensor shank", refusal.Message);
    }

    [Fact]
    public void Clocks_that_are_far_apart_are_refused_until_one_is_shifted()
    {
        Write("set/a.csv", Table("time,x", 100, row => $"{row / 100.0},{row % 7}"));
        Write("set/b.csv", Table("time,y", 100, row => $"{500 + (row / 100.0)},{row % 7}"));
        Write("set/locomode.yaml", "sensor_files: {a: a.csv, b: b.csv}");
        Assert.Contains("share no stretch of time", Assert.Throws<InputException>(() => Read(At("set"))).Message);
        Write(
            "set/locomode.yaml",
            "sensor_files: {a: a.csv, b: b.csv}\nmend: {sensors: b, shift_ms: -500000, factor: 2}"
        );
        var recording = Read(At("set"));
        Assert.Equal(recording.Column(0).Select(value => 2 * value), recording.Column(1));
        var mends = CarriedMends.Of([recording]);
        Assert.Equal(
            ("{channels: [y], factor: 2}", "{channels: [y], shift_ms: -500000}: a model shifts nothing in time"),
            ($"{Assert.Single(mends.Mends)}", Assert.Single(mends.LeftBehind))
        );
    }

    [Fact]
    public void A_channel_is_shifted_once_and_never_as_it_streams()
    {
        string path = Write("lab/walk.csv", Table("time,x,y", 100, row => $"{row / 100.0},{row % 7},{row % 7}"));
        Write("lab/locomode.yaml", "mend: {channels: y, shift_ms: 20}");
        Tool.Run("convert", path, "--out", At("lab/converted.csv")).Succeeded();
        Assert.All([path, At("lab/converted.csv")], file =>
            Assert.Equal([float.NaN, float.NaN, 0, 1], Read(file).Column(1)[..4])
        );

        string walk = Save(Lab.Unseen.Modes.Slice(0, 50), "other/walk.csv");
        Write("other/locomode.yaml", "mend: {channels: load, shift_ms: 20}");
        Assert.Equal(51, Tool.Run("predict", Save(Lab.Modes), walk).Lines.Length);
        Tool.Run("stream", Save(Lab.Modes), "--from", walk).Failed(1, "cannot be shifted");
    }

    [Fact]
    public void Every_command_decides_on_the_sensors_files_as_on_one()
    {
        var whole = Lab.Unseen.Modes;
        string[] thigh = whole.Channels[..3];
        string one = Save(whole, "one/ann/walk.csv");
        Save(
            whole.WithChannels(thigh) with
            {
                Outputs = [new LabelColumn("", new string?[whole.Rows])],
            },
            "two/ann/walk_thigh.csv"
        );
        string rest = Save(whole.WithChannels(whole.Channels[3..]), "two/ann/walk_rest.csv");
        Write("two/locomode.yaml", "sensor_files: {thigh: \"*_thigh.csv\", rest: \"*_rest.csv\"}");
        string model = Save(Lab.Modes);
        string[] decisions = Tool.Run("predict", model, one).Lines;
        Assert.Equal(decisions, Tool.Run("predict", model, rest).Lines);
        Tool.Run("predict", model, At("two"), "--out", At("decided")).Succeeded();
        Assert.Equal(decisions, File.ReadAllLines(At("decided/ann/walk.csv")));
        Assert.Equal(
            Tool.Run("predict", model, one, "--offline").Lines,
            Tool.Run("predict", model, rest, "--offline").Lines
        );
        Assert.Equal(Tool.Run("evaluate", model, At("one")).Lines, Tool.Run("evaluate", model, At("two")).Lines);
        Assert.Equal(
            Tool.Run("evaluate", model, one).Lines,
            Tool.Run("evaluate", model, rest, At("two/ann/walk_thigh.csv")).Lines
        );
        Tool.Run("predict", model, rest, "--out", At("two/ann/walk_thigh.csv")).Failed(1, "also an input");

        Save(whole.WithChannels(thigh).Slice(0, 20), "two/ann/walk_thigh.csv");
        Assert.Equal(decisions[..21], Tool.Run("stream", model, "--from", rest).Lines);
    }

    private void WriteTrial(string person, int trial)
    {
        Write($"set/{person}/thigh-{trial}.csv", Table("time,acc", 400, row => $"{row / 100.0},{10 + (row % 7)}"));
        Write($"set/{person}/shank-{trial}.csv", Table("time_ms,acc", 400, row => $"{10 * row},{20 + (row % 7)}"));
        Write(
            $"set/{person}/plate-{trial}.csv",
            Table("time,force", 5000, row => $"{row / 1000.0},{(row % 1000 < 600 ? 700 : 0)}")
        );
    }
}
