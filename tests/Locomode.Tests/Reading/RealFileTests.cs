using Locomode.Data.Columns;
using Locomode.Data.Formats;

namespace Locomode.Tests.Reading;

/// <summary>
/// Public files as labs keep them. The expected values are from SciPy, h5py, NumPy and the files' sources.
/// </summary>
public class RealFileTests : ReadingTest
{
    [Theory]
    [InlineData("binary/vectors.mat", "17990", 6, null, "accel_x", -5.18)]
    [InlineData("binary/matrices.mat", "735 970 659 569 626", 9, null, "column_2", -1.1489)]
    [InlineData("binary/nested.mat", "1246 1075", 10, 100, "Acc_y", -0.15224)]
    [InlineData("binary/replay-v73.mat", "1765", 3, 100, "acc_mag", 16.3246)]
    [InlineData("binary/imu.h5", "10360", 6, 99, "accel_y", -0.023926)]
    [InlineData("binary/imu.parquet", "10360", 6, 99, "acc_z", -0.077148)]
    [InlineData("binary/imu.npz", "5719", 6, 128, "accel_y", 0.041002)]
    [InlineData("binary/matrix.npy", "1000", 14, null, "column_2", -2.07676)]
    [InlineData("binary/sample-intel-int.c3d", "1800", 16, 200, "FZ1", -20.832)]
    [InlineData("binary/sample-dec-float.c3d", "1800", 16, 200, "FZ1", -20.832)]
    [InlineData("binary/gait-dec-int.c3d", "4870", 28, 1000, "LREC", 0.0312576)]
    [InlineData("opensim.trc", "200", 24, 100, "torso_imu_offset_imu_x", 8.513421)]
    [InlineData("datalog-emg.txt", "393", 5, 1000, "FX", 57.6)]
    public void It_opens_with_its_true_values(
        string file,
        string rows,
        int channels,
        int? rateHz,
        string channel,
        double first
    )
    {
        var recordings = Load(Needs.Export(file), new() { RateHz = rateHz is null ? 50 : null });
        Assert.Equal(rows, string.Join(' ', recordings.Select(one => one.Rows)));
        Assert.Equal(channels, recordings[0].Channels.Length);
        Assert.Equal(1, recordings[0].RateHz!.Value / (rateHz ?? 50), 0.015);
        Assert.Equal(first, recordings[0].WithChannels([channel]).Values[0], 1e-4);
    }

    [Fact]
    public void A_prosthesis_log_of_tables_is_one_recording_with_its_controller_states()
    {
        string path = Needs.Export("binary/prosthesis-tables.mat");
        var whole = Read(path);
        Assert.Contains("knee_joint_state_Theta", whole.Channels);
        Assert.Equal(("State", 16), (whole.LabelName, whole.Episodes().Count(episode => episode.Label is not null)));

        var ankle = Read(path, new() { Variables = ["/ankle/joint_state"] });
        Assert.Equal((3330, "Theta"), (ankle.Rows, ankle.Channels[0]));
        Assert.Equal(8.2715, ankle.Values[0], 1e-4);
    }

    [Theory]
    [InlineData("binary/tables-v7.mat")]
    [InlineData("binary/tables-v73.mat")]
    public void Tables_and_timetables_have_their_numbers_text_categories_and_times(string file)
    {
        Assert.Equal(
            [1.1f, 2.2f, 3.3f],
            Read(Needs.Export(file), new() { Variables = ["table_numeric"], RateHz = 10 }).Column(0)
        );
        using var contents = FormatCatalogue.Open(Needs.Export(file), new());
        string Cells(string name)
        {
            var array = contents.Arrays.Single(array => array.FullName == name);
            return string.Join(
                '|',
                Enumerable.Range(0, (int)array.Count).Select(new Column(name, array.Number, array.Text).Cell)
            );
        }

        Assert.Equal("apple|banana|cherry", Cells("table_strings/Var1"));
        Assert.Equal("A||C", Cells("table_nan/Var2"));
        Assert.Equal("cat||dog|mouse", Cells("cat_missing"));
        Assert.Equal("0|0.0001|0.0002", Cells("timetable_from_sample_rate/Time"));
        Assert.Equal("10|11|12", Cells("timetable_from_starttime_duration/Time"));
        Assert.Equal("1672531200|1672617600|1672704000", Cells("timetable_datetime/Time"));
    }

    [Fact]
    public void Gait_events_in_a_c3d_file_label_its_phases()
    {
        var recording = Read(Needs.Export("binary/vicon-events.c3d"));
        Assert.Equal((2930, 34, 7.24), (recording.Rows, recording.Channels.Length, recording.TimesS[0]));
        var swings = recording.Episodes().Where(episode => episode.Label == "swing");
        Assert.Equal(
            [7.97, 8.38, 9.02, 9.46],
            swings.SelectMany(one => new[] { one.Start, one.End }).Select(row => Math.Round(recording.TimesS[row], 3))
        );
    }

    [Fact]
    public void Markers_are_the_same_as_integers_and_as_floats()
    {
        var integers = Read(Needs.Export("binary/sample-intel-int.c3d"), new() { Variables = ["points"] });
        var floats = Read(Needs.Export("binary/sample-dec-float.c3d"), new() { Variables = ["points"] });
        Assert.Equal((450, 78, 50), (floats.Rows, floats.Channels.Length, floats.RateHz));
        Assert.All(integers.Values.Zip(floats.Values), pair => Assert.Equal(pair.First, pair.Second, 0.1));
    }

    [Theory]
    [InlineData("binary/streams.xdf", "XDF")]
    [InlineData("binary/talker.mcap", "MCAP")]
    public void Other_formats_are_refused_by_name(string file, string name) =>
        Tool.Run("inspect", Needs.Export(file)).Failed(1, name, "CSV");
}
