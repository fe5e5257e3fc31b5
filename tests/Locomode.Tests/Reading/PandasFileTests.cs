using Locomode.Data.Choices;

namespace Locomode.Tests.Reading;

/// <summary>Layouts that DataFrame.to_csv writes.</summary>
public class PandasFileTests : ReadingTest
{
    private static readonly ReadChoices At100Hz = new() { RateHz = 100 };

    [Fact]
    public void An_index_that_skips_rows_is_no_channel()
    {
        var lines = Table(",time,a,b,label", 60, row => $"{3 * row},{row / 100.0},{row % 7}.5,{row % 5}.5,walk");

        Assert.Equal(["a", "b"], Read(Write("a.csv", lines)).Channels);
    }

    [Theory]
    [InlineData("0,1,2", "", "-:60")]
    [InlineData("0,1,2,label", ",walk", "walk:60")]
    public void Numbers_for_names_are_no_sample(string header, string label, string runs)
    {
        var lines = Table(header, 60, row => $"{row % 3}.5,{row % 7}.5,{row % 5}.5{label}");

        var recording = Read(Write("a.csv", lines), At100Hz);

        Assert.Equal(["column_1", "column_2", "column_3"], recording.Channels);
        Assert.Equal(runs, Runs(recording));
    }

    [Fact]
    public void A_first_sample_of_0_1_2_among_whole_numbers_is_kept()
    {
        var lines = Table("0,1,2", 59, row => $"{row % 3},{row % 7},{row % 5}");

        Assert.Equal(60, Read(Write("a.csv", lines), At100Hz).Rows);
    }

    [Fact]
    public void Rows_that_a_rolling_mean_left_empty_are_no_header()
    {
        var lines = Table("a,b,label,subject", 60, row => $"{(row < 4 ? "," : $"{row % 7}.5,{row % 5}.5")},walk,ann");

        var recording = Read(Write("a.csv", lines), At100Hz);

        Assert.Equal(
            ("a b", "ann", "walk:60"),
            (string.Join(' ', recording.Channels), recording.Subject, Runs(recording))
        );
    }

    [Fact]
    public void Two_levels_of_names_are_joined()
    {
        var lines = Table("time,acc,acc,acc,mode\n,x,y,z,", 60, row => $"{row / 50.0},{row % 3},{row % 7},{row % 5},2");

        var recording = Read(Write("a.csv", lines));

        Assert.Equal(["acc x", "acc y", "acc z"], recording.Channels);
        Assert.Equal((50, "2:60"), (recording.RateHz, Runs(recording)));
    }

    [Fact]
    public void A_label_that_starts_like_a_comment_keeps_its_rows()
    {
        var lines = Table("label,time,a,b", 60, row =>
            $"{(row < 40 ? "walk" : "#2 up")},{row / 50.0},{row % 7},{row % 5}"
        );

        Assert.Equal("walk:40 #2 up:20", Runs(Read(Write("a.csv", lines.Append("# the end,1,2,3")))));
    }
}
