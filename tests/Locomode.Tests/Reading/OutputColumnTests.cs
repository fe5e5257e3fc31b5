using Locomode.Data;
using Locomode.Data.Choices;

namespace Locomode.Tests.Reading;

/// <summary>Where the columns to learn come from.</summary>
public sealed class OutputColumnTests : ReadingTest
{
    private static readonly ReadChoices Speed = new() { Outputs = OutputChoice.Of([], targets: ["speed"]) };

    [Theory]
    [InlineData(0.01, 0, 3000)]
    [InlineData(10, 0, 3000)]
    [InlineData(0.01, 0.5, 3000)]
    [InlineData(0.01, 0, 9000)]
    [InlineData(10, 0, 9000)]
    [InlineData(0.001, 0, 30_000)]
    [InlineData(1, 0, 30_000)]
    public void A_file_may_label_every_sample(double step, double startS, int labels)
    {
        double labelsToARow = labels == 30_000 ? 10 : 1;
        string walk = Write("walk.csv", Table("time,x", 3000, row => $"{startS + (row / 100.0)},{row % 7}"));
        Write(
            "walk_labels.csv",
            Table("time,label", labels, row => $"{row * step:G8},{(row < 1000 * labelsToARow ? "sit" : "stand")}")
        );
        Assert.Equal("sit:1000 stand:2000", Runs(Read(walk)));
    }

    [Fact]
    public void What_predict_writes_labels_its_recording()
    {
        string walk = Save(Lab.Simulate(3, 9, rateHz: 58.8).Modes, "walk.csv");
        Tool.Run("predict", Save(Lab.Phases), walk, "--offline", "--reasons", "--out", At("walk_labels.csv"))
            .Succeeded();
        string[] lines = File.ReadAllLines(At("walk_labels.csv"));
        Assert.Equal(lines[1..].Select(line => line.Split(',')[1]), Read(walk).Labels);

        Write("walk_labels.csv", lines.Select((line, row) => $"{line},{(row == 0 ? "time_to_strike" : "-1")}"));
        Assert.Equal(lines[1..].Select(line => line.Split(',')[1]), Read(walk).Labels);
    }

    [Fact]
    public void A_target_is_no_channel_and_to_name_it_as_one_is_an_error()
    {
        string walk = Write("walk.csv", Table("time,x,speed", 30, row => $"{row / 100.0},1,2"));
        Assert.Equal(["x"], Read(walk, Speed with { Channels = ["*"] }).Channels);
        var refusal = Assert.Throws<InputException>(() => Read(walk, Speed with { Channels = ["x", "speed"] }));
        Assert.Contains("'speed' is to be learned, so it cannot be a channel too", refusal.Message);
    }

    [Fact]
    public void A_target_on_a_clock_of_its_own_follows_the_channels()
    {
        string walk = Write(
            "walk.csv",
            Table("time,x,time,speed", 100, row => $"{(row < 50 ? Text($"{row / 100.0},1") : ",")},{row / 200.0},{row}")
        );
        var recording = Read(walk, Speed);
        Assert.Equal(100, recording.RateHz);
        Assert.Equal(Enumerable.Range(0, 50).Select(row => 2f * row), recording.Targets[0].Values);
    }
}
