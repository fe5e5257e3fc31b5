using Locomode.Data.Recordings;
using Locomode.Tests.Reading.Writers;
using Parquet;

namespace Locomode.Tests.Reading;

public class ArrayFileTests : ReadingTest
{
    [Theory]
    [InlineData("*.mat", 9)]
    [InlineData("*.np?", 5)]
    [InlineData("*.h5", 14)]
    public void One_recording_reads_the_same_however_Python_saved_it(string pattern, int count)
    {
        string[] paths = Directory.GetFiles(Written.Python(""), $"plain-{pattern}");
        Assert.Equal(count, paths.Length);
        Assert.All(paths, path => AssertPlain(Read(path)));
        Assert.All(Warnings, warning => Assert.StartsWith("not used as channels: index (", warning));
    }

    [Fact]
    public void Spaces_around_a_name_are_no_part_of_it() =>
        Assert.Equal(["acc_x", "acc_y", "acc_z", "knee"], Read(Written.Python("spaced-and-empty.npz")).Channels);

    [Theory]
    [InlineData("v6.mat")]
    [InlineData("v7.mat")]
    [InlineData("struct.mat")]
    public void Octave_saves_it_too(string name) => AssertPlain(Read(Written.Octave(name)));

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Zstd)]
    public void Parquet_has_dates_lists_text_and_missing_values(CompressionMethod compression)
    {
        var recording = Read(Write("a.parquet", ParquetRows.Bytes(compression)));
        AssertPlain(recording);
        Assert.Equal(float.NaN, recording.Values[^1]);
    }

    [Theory]
    [InlineData("trials.mat", "trial1:300:0 trial2:200:1 trial10:300:2")]
    [InlineData("trials.h5", "trial1:300:0 trial2:200:1 trial10:300:2")]
    [InlineData("alike.h5", "a:300:0 b:300:5")]
    [InlineData("numbered.mat", "acc1:300:0 acc2:200:0")]
    [InlineData("struct-array.mat", "s1:300:0 s2:200:0")]
    [InlineData("cells.mat", "acc1:300:0 acc2:200:0")]
    public void Like_groups_are_trials(string name, string expected)
    {
        var trials = Load(Written.Python(name));
        Assert.Equal(expected, string.Join(' ', trials.Select(one => $"{one.Trial}:{one.Rows}:{one.Values[0]}")));
        Assert.All(trials, one => Assert.Equal(("acc_x", 100), (one.Channels[0], one.RateHz)));
    }

    [Theory]
    [InlineData("people.mat")]
    [InlineData("people.h5")]
    public void A_group_can_name_the_person_and_a_single_value_the_label(string name) =>
        Assert.Equal(
            ["subject1 level:200", "subject1 stairs:300", "subject2 level:200", "subject2 stairs:300"],
            Load(Written.Python(name)).Select(one => $"{one.Subject} {Runs(one)}").Order()
        );

    [Theory]
    [InlineData("sensors.mat")]
    [InlineData("sensors.h5")]
    [InlineData("rates.mat")]
    [InlineData("rates.h5")]
    [InlineData("flat.mat")]
    public void Groups_with_their_own_clocks_are_sensors_and_the_slower_is_held(string name)
    {
        var recording = Read(Written.Python(name)).WithChannels(["acc_x", "ta"]);
        Assert.Equal((2991, 1000), (recording.Rows, recording.RateHz));
        Assert.Equal([0, 0.5f, 0.25f, 0.75f], recording.Values[18..22]);
        Assert.Equal(
            name.StartsWith("sensors", StringComparison.Ordinal) ? "4:1000 7:1991" : "-:2991",
            Runs(recording)
        );

        var alone = Read(Written.Python(name), new() { Channels = ["acc"] });
        Assert.Equal((300, 100, 3), (alone.Rows, alone.RateHz, alone.Channels.Length));
    }

    [Fact]
    public void Like_groups_are_sensors_if_their_names_or_the_user_say_so()
    {
        Assert.Equal(
            ["left_acc_x", "right_acc_x"],
            Read(Written.Python("legs.mat"), new() { Channels = ["*_x"] }).Channels
        );
        Assert.Equal(2, Load(Written.Python("legs.mat"), new() { Groups = "trials" }).Count);
        Assert.Equal("b_acc_z", Read(Written.Python("alike.mat"), new() { Groups = "sensors" }).Channels[^1]);
        Load(Written.Python("alike.mat"));
        AssertWarned("--groups sensors");
    }

    [Fact]
    public void What_is_unclear_is_listed_and_a_flag_or_a_key_chooses()
    {
        string path = Write("set/ann/a.mat", File.ReadAllBytes(Written.Python("unclear.mat")));
        var refusal = Tool.Run("inspect", path);
        refusal.Failed(1, "torque (500 rows), angle (300 rows)", "--variables");
        Assert.Matches(@"angle +\| 300 x 1", refusal.Output);
        Assert.Equal(500, (int)Tool.Run("inspect", path, "--variables", "torque", "--json").Json["rows"]!);
        Tool.Run("inspect", path, "--variables", "tork").Failed(1, "no variable 'tork'", "'torque'");
        Write("set/locomode.yaml", "variables: angle");
        Assert.Equal((300, 100), (Read(At("set")).Rows, Read(At("set")).RateHz));
    }

    [Fact]
    public void Nameless_columns_are_numbered_until_they_are_named()
    {
        string path = Written.Python("nameless.npy");
        Assert.Equal(["column_2", "column_3", "column_4", "column_5"], Read(path).Channels);
        AssertPlain(Read(path, new() { ColumnNames = ["t", "acc_x", "acc_y", "acc_z", "knee"] }));
        Tool.Run("inspect", path, "--names", "a,b").Failed(1, "2 names", "5 columns");
        Write("locomode.yaml", "names: [time, hip]");
        Assert.Equal(["hip"], Read(Write("a.csv", "0,5\n0.01,6\n0.02,4\n")).Channels);
    }

    [Theory]
    [InlineData(84, false)]
    [InlineData(84, true)]
    [InlineData(85, false)]
    [InlineData(85, true)]
    [InlineData(86, false)]
    [InlineData(86, true)]
    public void C3d_reads_the_same_from_every_processor(byte processor, bool floats)
    {
        string path = Write("a.c3d", new C3dWriter(processor, floats).Bytes());
        var analog = Read(path);
        Assert.Equal(["EMG", "Fz"], analog.Channels);
        Assert.Equal((600, 200, 1), (analog.Rows, analog.RateHz, analog.TimesS[0]));
        Assert.Equal([6, -2], analog.Sample(6).ToArray());
        Assert.Equal("-:100 stance:120 swing:80 -:300", Runs(analog));

        var marker = Read(path, new() { Channels = ["KNEE"] });
        Assert.Equal((300, 100), (marker.Rows, marker.RateHz));
        Assert.Equal([4, -2, 3, float.NaN], marker.Values[12..16]);
        Assert.Equal([-8, 2], Read(path, new() { Channels = ["Fz", "KNEE_x"] }).Sample(4).ToArray());
    }

    [Fact]
    public void A_folder_of_tables_stays_as_it_was_and_one_without_reads_each_recording_once()
    {
        byte[] mat = File.ReadAllBytes(Written.Python("plain-packed.mat"));
        Write("set/ann/walk.mat", mat);
        Write("set/ann/walk.h5", File.ReadAllBytes(Written.Python("plain-fixed.h5")));
        Write("set/bob/walk.npz", File.ReadAllBytes(Written.Python("plain-packed.npz")));
        Write("set/people.csv", "subject,age,mass\nann,30,60\nbob,40,80\n");
        Write("set/README.txt", "Two people.");
        Assert.Equal(["ann", "bob"], Load(At("set")).Select(one => one.Subject));

        Write("set/ann/damaged.mat", mat[..300]);
        Write("set/ann/export.csv", Table("time,x", 50, row => $"{row / 100.0},{row % 7}"));
        Assert.Equal(50, Read(At("set")).Rows);
        AssertWarned("the folder's recordings are tables such as ann/export.csv");
    }

    [Fact]
    public void Every_command_gives_for_an_array_file_what_it_gives_for_text()
    {
        string path = Written.Python("plain-gzip.h5");
        Tool.Run("convert", path, "--out", At("a.csv")).Succeeded();
        Tool.Run("train", path, "--method", "lda", "--set", "watch_steps=20", "--out", At("a.model")).Succeeded();
        string[] decisions = Tool.Run("predict", At("a.model"), At("a.csv")).Lines;
        Assert.Equal(301, decisions.Length);
        Assert.Equal(decisions, Tool.Run("predict", At("a.model"), Written.Python("plain-lying.mat")).Lines);
        Assert.Equal(decisions, Tool.Run("stream", At("a.model"), "--from", path).Lines);
        Assert.Equal(501, Tool.Run("predict", At("a.model"), Written.Python("cells.mat")).Lines.Length);
        Tool.Run("stream", At("a.model"), "--from", Written.Python("cells.mat")).Failed(1, "acc1, acc2", "--variables");
        Tool.Run("convert", Written.Python("trials.mat"), "--out", At("out")).Succeeded();
        Assert.Equal(200, Read(At("out/trials_trial2.csv")).Rows);
    }

    private static void AssertPlain(Recording recording)
    {
        Assert.Equal(["acc_x", "acc_y", "acc_z", "knee"], recording.Channels);
        Assert.Equal((100, "walk:100 stairs:200"), (recording.RateHz, Runs(recording)));
        Assert.Equal([0.5f, 10.5f, 20.5f, 30.5f], recording.Sample(289).ToArray());
    }
}
