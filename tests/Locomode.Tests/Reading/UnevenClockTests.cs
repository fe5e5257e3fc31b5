using System.Text;
using Locomode.Data.Samples;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Reading;

public class UnevenClockTests : ReadingTest
{
    [Theory]
    [InlineData(100, 100)]
    [InlineData(128, 256)]
    [InlineData(100, 1)]
    public void A_stated_rate_settles_the_unit_of_a_clock(int rateHz, int ticks)
    {
        var rows = Table($"// Update Rate: {rateHz}Hz\nSampleTimeFine,x", 200, row =>
            $"{5000 + (ticks * row)},{row % 7}"
        );
        Assert.Equal(rateHz, Read(Write("a.csv", rows)).RateHz);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_stated_rate_that_no_unit_gives_is_warned_of()
    {
        Assert.Equal(
            100,
            Read(Write("a.csv", Table("# rate: 60\ntime,x", 200, row => $"{10 * row},{row % 7}"))).RateHz
        );
        AssertWarned("is 60 Hz");
    }

    [Theory]
    [InlineData("+0100 [Europe/London]")]
    [InlineData("+01:00[Europe/Paris]")]
    [InlineData(" CEST")]
    [InlineData(" GMT+2")]
    public void A_time_may_name_its_zone(string zone) =>
        Assert.Equal(
            100,
            Read(
                Write("a.csv", Table("time,x", 90, row => $"2024-01-02 10:00:00.{10 * row:D3}{zone},{row % 7}"))
            ).RateHz
        );

    [Fact]
    public void A_time_that_cannot_be_read_is_quoted() =>
        Tool.Run("inspect", Write("a.csv", Table("time,x,y", 200, row => $"10h00m{row}s,{row % 7},1")))
            .Failed(1, "'10h00m0s' is not a time");

    [Theory]
    [InlineData(100, 15, 0)]
    [InlineData(100, 50, 0)]
    [InlineData(200, 7.5, 0)]
    [InlineData(52, 45, 0)]
    [InlineData(100, 15, 15)]
    [InlineData(100, 15, 50)]
    [InlineData(100, 50, 200)]
    public void Rows_stamped_on_arrival_get_even_times_and_lost_ones_stay_a_gap(int rateHz, double intervalMs, int lost)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var recording = Read(Write("a.csv", Bursts(rateHz, intervalMs, lost, seed)));
            double[] gapsS =
            [
                .. recording
                    .TimesS.Zip(recording.TimesS.Skip(1), (before, after) => after - before)
                    .Where(stepS => stepS * rateHz is < 0.4 or > 1.5),
            ];
            Assert.Equal(rateHz, recording.RateHz!.Value, (lost == 0 ? 0.003 : 0.01) * rateHz);
            Assert.True(gapsS.Length == Math.Sign(lost), $"seed {seed}: {string.Join(' ', gapsS)}");
            Assert.Equal((double)lost / rateHz, gapsS.Sum(), 0.01 + (3 * intervalMs / 1000));
        }

        AssertWarned("stamped on arrival");
    }

    [Fact]
    public void A_live_source_in_bursts_gets_the_times_of_its_file()
    {
        string[] lines = [.. Bursts(100, 50, 0, 1)];
        using var live = SampleReader.OpenLive(
            new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines))),
            "port",
            new()
        );
        List<double> timesS = [];
        while (live.Read())
        {
            timesS.Add(live.TimeS);
        }

        Assert.Equal(Read(Write("a.csv", lines)).TimesS, timesS);
    }

    [Theory]
    [InlineData]
    [InlineData("--rate", "70")]
    public void Angles_and_quaternions_are_resampled_the_short_way_round(params string[] flags)
    {
        string fast = Write("fast.csv", Table("time,x", 500, row => $"{row / 100.0},{row % 7}"));
        string slow = Write(
            "slow.csv",
            Table("time,q_w,q_x,q_y,q_z,roll", 300, row =>
                $"{row / 60.0},{Sign(row) * Math.Cos(row / 90.0)},{Sign(row) * Math.Sin(row / 90.0)},0,0,{Roll(row)}"
            )
        );
        Tool.Run(["convert", fast, slow, "--out", At("out.csv"), .. flags]).Succeeded();
        var merged = Read(At("out.csv"));
        Assert.All(merged.Column(5), roll => Assert.InRange(Math.Abs(roll), 159.9, 180));
        Assert.All(merged.Column(1).Zip(merged.Column(2)), parts =>
            Assert.Equal(1, float.Hypot(parts.First, parts.Second), 1e-4)
        );

        static double Roll(int row) => Math.IEEERemainder(180 + (20 * Math.Sin(row / 9.0)), 360);
        static int Sign(int row) => row / 20 % 2 == 0 ? 1 : -1;
    }

    // A radio has a turn every interval, and misses two in five of them.
    private static IEnumerable<string> Bursts(int rateHz, double intervalMs, int lost, int seed)
    {
        var random = new SeededRandom(seed);
        double turnMs = intervalMs;
        yield return "epoch,x";
        foreach (int sample in Enumerable.Range(0, 2000).Where(sample => sample < 1000 || sample >= 1000 + lost))
        {
            while (turnMs < 1000.0 * sample / rateHz)
            {
                turnMs += intervalMs * (1 + random.Below(3));
            }

            yield return Text($"{1_700_000_000_000 + (long)turnMs},{sample % 7}");
        }
    }
}
