using System.Text;
using Locomode.Data;
using Locomode.Data.Statistics;
using Locomode.Live.Monitoring.Bluetooth;
using Locomode.Tests.Reading;

namespace Locomode.Tests.Pages;

/// <summary>What each kind of board really sends, as its makers describe it.</summary>
public class BluetoothBoardTests : Scratch
{
    [Theory]
    [InlineData("")]
    [InlineData("980,7.5,1\n")]
    [InlineData(".5,1\r\n")]
    [InlineData("ms,angle,load\n")]
    [InlineData("gle,load\n")]
    [InlineData("\nready\n")]
    public void A_header_that_was_lost_or_torn_is_taken_when_it_is_repeated(string first)
    {
        using var rig = Board();
        rig.Play([Text(990, first), .. Rows(1000, 2000), Text(2000, "time_ms,angle,load\n"), .. Rows(2000, 4000)], 3);

        var recording = rig.Recorded();

        Assert.Equal(["knee_angle", "knee_load"], recording.Channels);
        Assert.All(recording.Column(0), angle => Assert.InRange(angle, 50, 60));
        Assert.Null(rig.Sensor["caution"]);
    }

    [Fact]
    public void A_recording_keeps_the_names_that_it_began_with_and_a_message_is_no_header()
    {
        using var rig = Board();
        rig.Play([.. Rows(0, 1000), Text(1000, "battery low\n"), .. Rows(1000, 2000)], recordFromS: 1.5);
        string[] nameless = rig.Logger.Channels;
        Assert.Contains("no header has come", (string)rig.Sensor["caution"]!);

        rig.Play([Text(2000, "time_ms,angle,load\n"), .. Rows(2000, 3000)]);
        Assert.Equal(nameless, rig.Logger.Channels);
        Assert.InRange(rig.Recorded().Rows, 140, 155);

        rig.Play([Text(3000, "time_ms,angle,load\n"), .. Rows(3000, 3200), Text(3200, "error,i2c,retrying\n")]);
        rig.Play(Rows(3200, 3400));
        Assert.Equal(["knee_angle", "knee_load"], rig.Logger.Channels);
    }

    [Fact]
    public void The_tail_of_a_torn_line_is_not_a_value()
    {
        using var reader = new UartReader(LoggerRig.Plan);
        float[] Values(string text) =>
            [.. reader.Read(Encoding.ASCII.GetBytes(text), keepsChannels: false).Select(sample => sample.Values[0])];
        Assert.Equal([51, 52, 53, 54], Values("angle,load\n51,1\n52,2\n53,3\n54,4\n5"));

        reader.Interrupt();

        Assert.Equal([58], [.. Values("7,"), .. Values("7\r\n58,8\r\n")]);
    }

    [Fact]
    public void Lines_that_are_no_rows_are_quoted_until_rows_come()
    {
        using var rig = Board();
        rig.Play(Enumerable.Range(0, 450).Select(line => Text(line, "no sensor found\n")));
        Assert.Equal("unreadable", (string)rig.Sensor["state"]!);
        Assert.Contains("'no sensor found'", (string)rig.Sensor["problem"]!);

        rig.Play([Text(990, "time_ms,angle,load\n"), .. Rows(1000, 2000)]);

        Assert.Equal("streaming", (string)rig.Sensor["state"]!);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(4)]
    public void A_stock_movesense_gives_each_channel_at_its_time_through_lost_notifications(int samples)
    {
        using var reader = new GspReader();
        double Value(int sample, int channel) => (1000 * channel) + sample;
        byte[][] notifications =
        [
            [1, 1, 200, 0],
            .. Enumerable
                .Range(0, 20)
                .SelectMany(packet =>
                    SimulatedMovesense.Notifications(7 + (packet * samples / 104.0), samples, (sample, channel) =>
                        Value((packet * samples) + sample, channel)
                    )
                )
                .Where((_, index) => index is not (6 or 11)),
        ];

        var read = notifications.SelectMany(one => reader.Read(one, keepsChannels: false)).ToList();

        Assert.Equal(18 * samples, read.Count);
        Assert.Equal(["accel_x", "gyro_y", "magn_z"], reader.Channels.Where((_, channel) => channel % 4 == 0));
        Assert.All(read, sample =>
        {
            int number = (int)sample.Values[0];
            Assert.Equal(7 + (number / 104.0), sample.Stamp, 0.002);
            Assert.Equal(Enumerable.Range(0, 9).Select(channel => (float)Value(number, channel)), sample.Values);
        });
    }

    [Fact]
    public void A_stock_movesense_that_refuses_or_is_cut_short_says_so_and_damage_does_no_worse()
    {
        using var reader = new GspReader();
        byte[][] parts = SimulatedMovesense.Notifications(1, 8, (_, _) => 1);
        Assert.Contains("status 404", Assert.Throws<InputException>(() => reader.Read([1, 1, 0x94, 1], false)).Message);
        reader.Read(parts[0][..20], false);
        Assert.Contains("cut to 20", Assert.Throws<InputException>(() => reader.Read(parts[1][..20], false)).Message);

        var random = new SeededRandom(1);
        Assert.All(Enumerable.Range(0, 2000), round =>
            Assert.True(
                Record.Exception(() => reader.Read(Mutations.Of(parts[round % 2], random), false))
                    is null
                        or InputException
            )
        );
    }

    [Fact]
    public void The_thesiss_firmware_wrapping_is_told_and_a_fast_swing_is_not()
    {
        using var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "foot", "movesense", "one");
        PageEvent Packet(int number, Func<int, double> value) =>
            new(0, 77 * number, "foot", SimulatedMovesense.Packet(0.077 * number, value));

        rig.Play([Packet(0, at => -120 + (30 * at)), Packet(1, _ => 120)]);
        Assert.Null(rig.Sensor["caution"]);

        rig.Play([Packet(2, _ => 135), Packet(3, _ => -20), Packet(4, _ => 0)]);
        Assert.StartsWith("accel_x, accel_y, accel_z leapt", (string)rig.Sensor["caution"]!);
    }

    private static PageEvent Text(double ms, string text) => new(0, ms, "knee", Encoding.ASCII.GetBytes(text));

    private static IEnumerable<PageEvent> Rows(int fromMs, int untilMs) =>
        Enumerable
            .Range(fromMs / 20, (untilMs - fromMs) / 20)
            .Select(row => Text((20 * row) + 1, $"{20 * row},{50 + (row % 7)}.5,{row % 5}\n"));

    private LoggerRig Board()
    {
        var rig = new LoggerRig(At("lab"));
        rig.Logger.Add("page", "knee", "uart", "board");
        return rig;
    }
}
