using Locomode.Data;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;

namespace Locomode.Tests.Reading;

public class ClockTests : ReadingTest
{
    private static readonly DateTime NearMidnight = new(2024, 1, 2, 23, 59, 58, DateTimeKind.Utc);

    private static readonly Dictionary<string, Func<int, FormattableString>> Stamps = new()
    {
        ["seconds"] = row => $"{12 + (row / 100.0)}",
        ["milliseconds"] = row => $"{5000 + (10 * row)}",
        ["microseconds"] = row => $"{1_500_000_000 + (10_000 * row)}",
        ["Unix seconds"] = row => $"{1_717_009_637 + (row / 100.0):F2}",
        ["Unix nanoseconds"] = row => $"{1_717_009_637_513_429_201 + (10_000_000L * row)}",
        ["16 bits"] = row => $"{(64_000 + (10 * row)) % (1 << 16)}",
        ["24 bits"] = row => $"{(16_000_000 + (10_000 * row)) % (1 << 24)}",
        ["32 bits"] = row => $"{(4_294_000_000 + (10_000L * row)) % (1L << 32)}",
        ["ISO date"] = row => $"{NearMidnight.AddMilliseconds(10 * row):yyyy-MM-ddTHH:mm:ss.fff}+01:00",
        ["local date"] = row => $"{NearMidnight.AddMilliseconds(10 * row):dd/MM/yyyy HH:mm:ss.fff}",
        ["time of day"] = row => $"{NearMidnight.AddMilliseconds(10 * row):h:mm:ss.ff tt}",
        ["Excel's minutes"] = row => $"{NearMidnight.AddMilliseconds(10 * row):mm:ss.ff}",
    };

    public static TheoryData<string> Kinds => [.. Stamps.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_kind_of_stamp_gives_seconds(string kind)
    {
        var recording = Read(Write("a.csv", Table("timestamp,x", 600, row => $"{Text(Stamps[kind](row))},{row % 7}")));
        Assert.Equal(100, recording.RateHz);
        Assert.Equal(5.99, recording.DurationS, 1e-5);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Rounded_repeated_and_lost_stamps_do_not_move_the_rate()
    {
        Assert.Equal(80, Rate(row => Math.Floor(row * 12.5) / 1000), 0.01);
        Assert.Equal(100, Rate(row => (row % 10 == 5 ? row - 1 : row) / 100.0), 0.1);
        Assert.Equal(100, Rate(row => (row + (row / 30)) / 100.0), 0.1);
        Assert.Equal(100, Rate(row => row / 4 * 0.04), 0.5);

        double Rate(Func<int, double> timeS) =>
            Read(Write("a.csv", Table("time,x", 801, row => $"{timeS(row)},{row % 7}"))).RateHz!.Value;
    }

    [Fact]
    public void A_clock_too_coarse_to_place_rows_asks_for_the_rate()
    {
        string path = Write("a.csv", Table("time,x", 600, row => $"10:15:{row / 100:D2},{row % 7}"));
        Tool.Run("inspect", path).Failed(1, "repeat", "--rate");
        Assert.Equal(5.99, Read(path, new() { RateHz = 100 }).DurationS);
    }

    [Fact]
    public void A_wrapping_packet_counter_and_a_stated_rate_show_lost_packets()
    {
        var rows = Table("// Update Rate: 50.0Hz\nPacketCounter\tx", 100, row =>
            $"{(65_500 + row + (row / 90 * 20)) % 65_536:D5}\t{row % 7}"
        );
        Assert.Equal(2.38, Read(Write("a.txt", rows)).DurationS, 1e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_long_gap_splits_the_recording_whether_its_rows_are_missing_or_empty(bool rowsAreThere)
    {
        var rows = Table("time,x,label", 6400, row =>
            row is < 200 or >= 6200 ? $"{row / 100.0},{row % 7},{row / 6200}" : (FormattableString)$"{row / 100.0},,"
        );
        string path = Write("a.csv", rows.Where(row => rowsAreThere || !row.EndsWith(",,", StringComparison.Ordinal)));
        var recording = Read(path);
        var runs = TickRun.From(recording, GuardFit.From([recording], 100, new()), 100, OutputList.OfModes("0", "1"));
        Assert.Equal(2, runs.Count);
        Assert.All(runs, run => Assert.InRange(run.Ticks, 199, 205));
        Assert.Equal(0, new LabelCourse([recording], ["0", "1"]).ChangesFrom(0));
        Assert.Contains("1 gap in time, the longest of 60.01 s", Tool.Run("inspect", path).Error);
    }

    [Fact]
    public void Sensors_at_80_and_100_hz_become_one_recording_however_they_are_filed()
    {
        // In 400ths of a second. Both are straight lines, so interpolation is
        // exact; nothing was recorded from 2 to 4 s.
        var ticks = Enumerable.Range(0, 2401).Where(tick => tick is <= 800 or >= 1600).ToList();
        string[] imu = [.. ticks.Where(tick => tick % 5 == 0).Select(tick => Text($"{tick / 400.0},{tick / 8.0}"))];
        string[] force = [.. ticks.Where(tick => tick % 4 == 0).Select(tick => Text($"{tick / 400.0},{tick / -8.0}"))];
        string[][] calls =
        [
            [Write("imu.csv", imu.Prepend("time,x")), Write("force.csv", force.Prepend("time,x"))],
            [
                Write(
                    "sides.csv",
                    force
                        .Select((row, index) => $"{imu.ElementAtOrDefault(index) ?? ","},{row}")
                        .Prepend("time,imu_x,time,force_x")
                ),
            ],
            [
                Write(
                    "long.csv",
                    imu.Select(row => $"{row},imu")
                        .Concat(force.Select(row => $"{row},force"))
                        .OrderBy(row => Names.AsNumber(row.Split(',')[0]))
                        .Prepend("time,x,sensor")
                ),
            ],
            [
                Write(
                    "sparse.csv",
                    ticks
                        .Where(t => t % 4 == 0 || t % 5 == 0)
                        .Select(t =>
                            Text($"{t / 400.0},{(t % 5 == 0 ? t / 8.0 : null)},{(t % 4 == 0 ? t / -8.0 : null)}")
                        )
                        .Prepend("time,imu_x,force_x")
                ),
            ],
        ];
        foreach (string[] paths in calls)
        {
            Tool.Run(["convert", .. paths, "--out", At("out.csv")]).Succeeded();
            var merged = Read(At("out.csv")).WithChannels(["imu_x", "force_x"]);
            Assert.InRange(merged.Rows, 402, 642);
            Assert.DoesNotContain(merged.TimesS, timeS => timeS is > 2 and < 4);
            Reference.Close(
                merged.TimesS.SelectMany(timeS => new[] { (float)(50 * timeS), (float)(-50 * timeS) }),
                merged.Values,
                1e-3
            );
        }

        Tool.Run(["convert", .. calls[0], "--out", At("even.csv"), "--rate", "50"]).Succeeded();
        Assert.Equal((50, 202), (Read(At("even.csv")).RateHz, Read(At("even.csv")).Rows));
        Tool.Run("convert", calls[0][0], Write("later.csv", "time,y\n100,1\n100.01,2\n"), "--out", At("out.csv"))
            .Failed(1, "share no stretch");
    }

    [Fact]
    public void Outside_convert_a_slower_sensor_is_held_so_that_nothing_looks_ahead()
    {
        var recording = Read(
            Write(
                "a.csv",
                Table("time,fast,time,slow", 40, row =>
                    row < 20
                        ? $"{row / 100.0},{row % 3},{row / 50.0},{2 * row}"
                        : (FormattableString)$"{row / 100.0},{row % 3},,"
                )
            )
        );
        Assert.Equal([0, 0, 2, 2, 4], recording.Column(1)[..5]);
    }
}
