using Locomode.Data;

namespace Locomode.Tests.Reading;

/// <summary>What is guessed about labels is said aloud, can be overruled, and is given up when it fails.</summary>
public sealed class LabelGuessTests : ReadingTest
{
    [Theory]
    [InlineData("gait_phase", 1000)]
    [InlineData("gait_phase", 100)]
    [InlineData("note", 1000)]
    public void A_guessed_column_with_too_many_values_is_dropped(string name, int values)
    {
        string path = Write("a.csv", Table($"time,x,{name}", 2000, row => $"{row / 100.0},{row % 7},{Cell(row)}"));
        var recording = Read(path);
        Assert.Equal((null, "-:2000", "x"), (recording.LabelName, Runs(recording), Assert.Single(recording.Channels)));
        AssertWarned($"'{name}' has too many different values");
        Assert.Null(Tool.Run("inspect", path, "--label", "none", "--json").Json["label_column"]);

        string Cell(int row) =>
            name == "note" ? $"at 10.{row}"
            : row < 500 ? ""
            : Text($"{row % values / (double)values}");
    }

    [Fact]
    public void A_public_set_is_recognised_only_on_good_evidence_by_name_and_if_wanted()
    {
        Assert.Equal(
            "1:50",
            Runs(Read(Write("own.csv", Table("time,Right_Shank_Ax,Mode", 50, row => $"{row / 100.0},{row % 7},1"))))
        );
        Assert.Empty(Warnings);

        string path = Write("AB156_Circuit_001_raw.csv", Table("Right_Shank_Ax,Mode", 150, row => $"{row % 7},1"));
        Assert.Equal("level:150", Runs(Read(path)));
        AssertWarned("taken to be from ENABL3S");
        Write("locomode.yaml", "known_sets: false\nrate: 500");
        Assert.Equal("1:150", Runs(Read(path)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void A_list_of_strides_gives_phases_from_its_events_in_samples(double startS)
    {
        Write("walk_events.csv", TextLayoutTests.Strides());
        string walk = Write("walk.csv", Table("time,x", 800, row => $"{startS + (row / 100.0)},{row % 7}"));
        Assert.StartsWith("-:40 swing:40 stance:60 swing:40", Runs(Read(walk)));
    }

    [Theory]
    [InlineData("time,label\n0..5,sit\n1,stand\n2,sit\n", "line 2")]
    [InlineData("time,label\nabout 0..5,sit\n1,stand\n2,sit\n", "line 2")]
    [InlineData("start,end,label\nabout 0..5,1,sit\n1,2,stand\n2,3,sit\n", "line 2")]
    [InlineData("0..5,sit\n1,stand\n2,sit\n", "line 1")]
    public void A_first_time_that_is_mistyped_is_an_error_with_its_line(string labels, string line)
    {
        Write("walk_labels.csv", labels);
        string walk = Write("walk.csv", Table("time,x", 300, row => $"{row / 100.0},{row % 7}"));
        Assert.Matches($"{line}.*0..5' is not a time", Assert.Throws<InputException>(() => Read(walk)).Message);
    }

    [Theory]
    [InlineData("start,end,label\n0,1,\n1,2,\n")]
    [InlineData("start,end\n0,1\n1,2\n")]
    public void The_ends_of_intervals_are_no_labels(string labels)
    {
        Write("walk_labels.csv", labels);
        string walk = Write("walk.csv", Table("time,x", 300, row => $"{row / 100.0},{row % 7}"));
        Assert.Contains("'start, end, label'", Assert.Throws<InputException>(() => Read(walk)).Message);
    }

    [Fact]
    public void A_switch_that_is_low_under_load_is_noticed_and_can_be_turned_over()
    {
        string walk = Write(
            "walk.csv",
            Table("time,x,foot", 1000, row => $"{row / 100.0},{row % 7},{(row % 100 < 60 ? 0 : 1)}")
        );
        Write("locomode.yaml", "phases: {contact: foot}");
        Read(walk);
        AssertWarned("'under_load: low'");
        Warnings.Clear();
        Write("locomode.yaml", "phases: {contact: foot, under_load: low}\nleave_out: [foot]");
        Assert.StartsWith("stance:60 swing:40", Runs(Read(walk)));
        Assert.Empty(Warnings);
    }
}
