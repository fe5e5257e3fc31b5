namespace Locomode.Tests.Reading;

public sealed class BrokenClockTests : ReadingTest
{
    [Theory]
    [InlineData(100, 1200)]
    [InlineData(700, 1200)]
    [InlineData(500, 520)]
    public void A_stamp_that_stops_is_named_and_leaves_the_rate_true(int from, int until)
    {
        var recording = Read(
            Write(
                "a.csv",
                Table("time,x", 1200, row => $"{(row > from && row < until ? from : row) / 100.0},{row % 7}")
            )
        );
        Assert.Equal(100, recording.RateHz);
        Assert.Contains(
            $"{until - from - 1} lines from line {from + 3} on: the time has stopped",
            Assert.Single(Warnings)
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    public void Packets_that_come_twice_are_named_and_are_no_samples(int every)
    {
        var recording = Read(Write("a.csv", Table("time,x", 1200, row => $"{Sample(row) / 100.0},{Sample(row) % 7}")));
        Assert.Equal(100, recording.RateHz);
        Assert.Contains("the row before is repeated", Assert.Single(Warnings));

        int Sample(int row) => row - ((row + 1) / every);
    }

    [Fact]
    public void A_clock_that_turns_back_is_named_and_leaves_the_rate_true()
    {
        var recording = Read(
            Write("a.csv", Table("time,x", 1200, row => $"{Math.Min(row, 1600 - row) / 100.0},{row % 7}"))
        );
        Assert.Equal(100, recording.RateHz);
        AssertWarned("399 lines from line 803 on: the time goes backwards");
    }

    [Fact]
    public void A_clock_that_counts_down_has_its_rate_and_length()
    {
        var recording = Read(Write("a.csv", Table("time_ms,x", 601, row => $"{6000 - (10 * row)},{row % 7}")));
        Assert.Equal((100, 6), (recording.RateHz, recording.DurationS));
        AssertWarned("600 lines from line 3 on: the time goes backwards");
    }

    [Fact]
    public void Bursts_are_not_evened_out_past_the_point_where_their_stamps_stop()
    {
        var recording = Read(
            Write("a.csv", Table("time,x", 1500, row => $"{Math.Min(row, 800) / 4 * 0.04:F2},{row % 7}"))
        );
        Assert.InRange(recording.TimesS[^1], 8, 8.5);
        Assert.Equal(100, recording.RateHz!.Value, 0.5);
        AssertWarned("the time has stopped");
    }
}
