namespace Locomode.Tests.Reading;

public class LabellingTests : ReadingTest
{
    // Ten seconds from 100 s on. Each foot is down for 0.6 s of every second, half a second apart; the heel chatters
    // once.
    private static IEnumerable<string> Walk =>
        Table("time,gyro,right_n,left_n,heel,toe", 1000, row =>
            $"{100 + (row / 100.0)},{row % 7},{(row % 100 < 60 ? 600 : 3)},{((row + 50) % 100 < 60 ? 600 : 3)},{row % 100 < 40 || row == 175},{(row % 100 is >= 15 and < 60 ? 1 : 0)}"
        );

    [Theory]
    [InlineData("time,label\n102,a\n105,b\n109,END", "-:200 a:300 b:400 -:100")]
    [InlineData("2.0;a\n5.0;b", "-:200 a:300 b:500")]
    [InlineData("2000, a\n5000, b", "-:200 a:300 b:500")]
    [InlineData("activity,start,end\na,101,104\nb,102,103\nb,106,107.5", "-:100 a:100 b:100 a:100 -:200 b:150 -:250")]
    [InlineData("onset (ms)\tduration (ms)\tlabel\n100000\t500\t1.0", "1:50 -:950")]
    [InlineData("heel_strike,toe_off\n101,101.6\n102,102.6\n103,", "-:100 stance:60 swing:40 stance:60 swing:40 -:700")]
    [InlineData(
        "time,event\n101,HS\n101.6,TO\n102,HS\n103,HS\n103.6,TO",
        "-:100 stance:60 swing:40 -:100 stance:60 -:640"
    )]
    [InlineData("start_frame,end_frame,label\n100,400,a\n400,900,b", "-:100 a:300 b:500 -:100")]
    [InlineData("Begin Time - ss.msec,End Time - ss.msec,mode\n1,3,a", "-:100 a:200 -:700")]
    [InlineData(
        "Subject,Context,Name,Time (s)\nS1,Right,Foot Strike,1\nS1,Right,Foot Off,1.6",
        "-:100 stance:60 -:840"
    )]
    public void Labels_come_from_a_file_of_events_or_intervals(string labels, string runs)
    {
        string walk = Write("lab/ann/walk.csv", Walk);
        Assert.Equal(runs, Runs(Read(walk, new() { LabelFile = Write("elsewhere.txt", labels) })));
        Write("lab/ann/walk_labels.csv", labels);
        Assert.Equal(runs, Runs(Read(At("lab"))));
    }

    [Fact]
    public void A_label_file_is_never_written_over_and_labels_outside_the_recording_are_told()
    {
        string walk = Write("walk.csv", Walk);
        string labels = Write("walk_labels.csv", "101,102,a\n103,104,a\n120,130,b");
        Tool.Run("convert", walk, "--out", labels).Failed(1, "also an input");
        Read(walk);
        AssertWarned("1 of the 3 labels");
    }

    [Fact]
    public void A_label_column_that_is_asked_for_comes_before_derived_phases()
    {
        Write("locomode.yaml", "phases: {contact: right_n}");
        string walk = Write("walk.csv", Walk);
        Assert.StartsWith("0:15 1:45", Runs(Read(walk, Labelled("toe"))));
        Assert.StartsWith("stance:60", Runs(Read(walk, Labelled("phase"))));
    }

    [Fact]
    public void Labels_from_another_day_are_refused() =>
        Tool.Run(
                "inspect",
                Write("walk.csv", Walk),
                "--labels",
                Write("other.csv", "1576845026037, a\n1576845029037, b")
            )
            .Failed(1, "other.csv", "not those of");

    [Theory]
    [InlineData("{contact: right_n}", "stance:60 swing:40 stance:60", "right_n")]
    [InlineData(
        "{contact: right_*, other: left_n, threshold: 50}",
        "-:10 single_support:40 pre_swing:10 swing:40 loading:10 single_support:40",
        "left_n"
    )]
    [InlineData(
        "{heel: heel, toe: toe}",
        "loading:15 foot_flat:25 push_off:20 swing:40 loading:15 foot_flat:25 push_off:20 swing:40",
        "toe"
    )]
    public void Phases_are_derived_from_force_or_switches_which_are_then_no_channels(
        string source,
        string runs,
        string used
    )
    {
        Write("locomode.yaml", $"phases: {source}");
        var recording = Read(Write("ann/walk.csv", Walk));
        Assert.StartsWith(runs, Runs(recording));
        Assert.DoesNotContain(used, recording.Channels);
    }

    [Fact]
    public void One_file_holds_a_sets_choices_and_lets_layouts_share_their_common_channels()
    {
        Write(
            "lab/locomode.yaml",
            """
            rate: 50
            label: code
            channels: common
            labels: {1: level, "2": stairs, 3.0: stairs, 9: ~}
            subjects: {"p*_*.csv": "person*"}
            ignore: [pilot/*]
            """
        );
        Write("lab/b/locomode.yaml", "rename: {E*: sensor*}");
        Write("lab/a/p1_x.csv", "sensor1,sensor2,sensor3,code\n1,2,3,1\n4,5,6,2\n7,8,9,3\n1,2,3,9\n");
        Write("lab/b/p2_x.csv", "E2,E1,code\n2,1,1\n5,4,1\n");
        Write("lab/pilot/broken.csv", "sensor1,code\n1,1\nx,1\n2,1\n");
        var recordings = Load(At("lab"));
        Assert.Equal(
            ["person1 level:1 stairs:2 -:1", "person2 level:2"],
            recordings.Select(one => $"{one.Subject} {Runs(one)}")
        );
        Assert.Equal([1, 2, 4, 5], recordings[1].Values);
        AssertWarned("not every recording has them: sensor3");
        Assert.Equal(25, Read(At("lab/b/p2_x.csv"), new() { RateHz = 25 }).RateHz);
        Write("lab/locomode.yaml", "rate: 50\nchanels: [a]");
        Tool.Run("inspect", At("lab")).Failed(1, "locomode.yaml, line 2", "'channels'");
    }

    [Fact]
    public void A_file_with_both_legs_gives_a_recording_for_each()
    {
        Write(
            "locomode.yaml",
            "channels: [r_*]\nlabel: r_phase\nmirror: {label: l_phase, channels: {r_x: l_x, r_y: -l_y}}"
        );
        var sides = Load(Write("ann/a.csv", "time,r_x,r_y,l_x,l_y,r_phase,l_phase\n0,1,2,3,4,a,b\n0.01,1,2,3,4,a,b\n"));
        Assert.Equal(
            ["recorded 1 2 a", "mirrored 3 -4 b"],
            sides.Select(one => $"{one.Side} {one.Values[0]} {one.Values[1]} {one.Labels[0]}")
        );
    }
}
