using Locomode.Data;
using Locomode.Tests.Reading.Writers;

namespace Locomode.Tests.Reading;

/// <summary>Files of arrays whose clocks or names lie somewhere other than beside the samples.</summary>
public sealed class ArrayLayoutTests : ReadingTest
{
    [Theory]
    [InlineData("clock-for-each.mat", 2991, 1000, "emg=1 acc=2 gyro=3")]
    [InlineData("rate-for-each.mat", 2991, 1000, "emg=1 acc=2 gyro=3")]
    [InlineData("datevec.mat", 300, 100, "knee=1")]
    [InlineData("tens-of-ms.npz", 300, 100, "knee=1")]
    [InlineData("table-index.h5", 300, 100, "knee=1")]
    [InlineData("zstandard.h5", 300, 100, "knee=1")]
    [InlineData("setting.h5", 300, 100, "knee=1")]
    [InlineData("two-levels.h5", 300, 100, "right x=1 left y=2 left x=3")]
    [InlineData("two-levels-table.h5", 300, 100, "right x=1 left y=2 left x=3")]
    [InlineData("fixed-index.h5", 300, 100, "knee=1")]
    [InlineData("durations.h5", 300, 100, "knee=1")]
    [InlineData("scope.mat", 300, 100, "knee=1 gyro_x=2 gyro_y=3 gyro_z=4")]
    [InlineData("scope-of-one.mat", 300, 100, "knee=1")]
    [InlineData("serials.h5", 300, 100, "Left_Foot_Gyro=1 Right_Foot_Gyro=2")]
    [InlineData("serials-exchanged.h5", 300, 100, "Right_Foot_Gyro=2 Left_Foot_Gyro=1")]
    [InlineData("simulation.mat", 300, 100, "torque=30 left1_angle=10 left1_slow=0 left2_angle=20 left2_slow=0")]
    [InlineData(
        "clock-above.h5",
        299,
        100,
        "acc_0xa1_x_v=0 acc_0xa1_y_v=10 acc_0xb2_x_v=1 acc_0xb2_y_v=11 "
            + "gyro_0xa1_x_v=2 gyro_0xa1_y_v=12 gyro_0xb2_x_v=3 gyro_0xb2_y_v=13"
    )]
    public void It_is_one_unlabelled_recording_with_the_names_that_it_states(
        string name,
        int rows,
        double rateHz,
        string firsts
    )
    {
        var recording = Read(Written.Python(name));
        Assert.Equal((rows, rateHz, null), (recording.Rows, recording.RateHz, recording.LabelName));
        Assert.Equal(
            firsts,
            string.Join(
                ' ',
                recording.Channels.Select((channel, place) => Text($"{channel}={recording.Values[place]}"))
            )
        );
    }

    [Fact]
    public void A_devices_mode_is_a_label_only_when_asked_for()
    {
        Read(Written.Python("setting.h5"));
        AssertWarned("'device/mode' is taken as a setting");
        Assert.Equal("0:300", Runs(Read(Written.Python("setting.h5"), Labelled("mode"))));
    }

    [Fact]
    public void Choices_that_go_by_serial_numbers_keep_them() =>
        Assert.Equal([2], Read(Written.Python("serials.h5"), new() { Channels = ["XI-0977_*"] }).Values[..1]);

    [Theory]
    [InlineData("windows.npz", "X (150 x 64 x 3: windows")]
    [InlineData("few-windows.npz", "X (40 x 64 x 3: windows")]
    public void Stacked_windows_are_refused_as_what_they_are(string name, string words) =>
        Assert.Contains(words, Assert.ThrowsAny<InputException>(() => Read(Written.Python(name))).Message);

    [Fact]
    public void Many_markers_are_no_windows() => Assert.Equal(61, Read(Written.Python("markers.npz")).Channels.Length);

    [Fact]
    public void An_index_that_pandas_keeps_as_a_range_is_a_column()
    {
        var recording = Read(Write("a.parquet", ParquetRows.WithRangeIndex()));
        Assert.Equal((300, 100, 2.99), (recording.Rows, recording.RateHz, recording.TimesS[^1]));
    }

    [Fact]
    public void A_capture_goes_on_past_the_frames_that_its_header_can_count() =>
        Assert.Equal(
            2 * 70_000,
            Read(Write("a.c3d", new C3dWriter(84, floats: true) { Frames = 70_000 }.Bytes())).Rows
        );

    [Fact]
    public void A_segments_pose_is_its_rotation_row_by_row_and_its_position()
    {
        string path = Write("a.c3d", new C3dWriter(84, floats: true) { HasRotations = true }.Bytes());
        var recording = Read(path, new() { Channels = ["THIGH_*"] });
        Assert.Equal((300, "THIGH_r12", "THIGH_z"), (recording.Rows, recording.Channels[1], recording.Channels[^1]));
        Assert.Equal([0, 4, 8, 1, 5, 9, 2, 6, 10, 12, 13, 14], recording.Sample(299).ToArray());
    }
}
