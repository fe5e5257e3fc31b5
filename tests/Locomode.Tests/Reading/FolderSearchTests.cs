using Locomode.Data;

namespace Locomode.Tests.Reading;

public sealed class FolderSearchTests : ReadingTest
{
    public FolderSearchTests() => Write("set/bob/walk.csv", Table("time,x", 50, row => $"{row / 100.0},{row % 7}"));

    [Fact]
    public void What_is_ignored_is_passed_over_in_silence()
    {
        Write("set/bob/walk.mp4", "video");
        Write("set/pilot/walk.csv", "broken");
        Write("set/locomode.yaml", "ignore: [\"*.mp4\", pilot/*]");
        Read(At("set"));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_file_is_read_once_whatever_links_lead_to_it()
    {
        Needs.That(!OperatingSystem.IsWindows(), "links need a privilege on Windows");
        Write("beside/walk.csv", "broken");
        Directory.CreateSymbolicLink(At("set/bob/again"), ".");
        Directory.CreateSymbolicLink(At("set/ann"), "bob");
        Directory.CreateSymbolicLink(At("set/up"), "..");
        File.CreateSymbolicLink(At("set/loop.csv"), "loop.csv");
        Assert.Equal(At("set/bob/walk.csv"), Read(At("set")).Name);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_name_that_is_not_utf8_is_passed_over_by_name()
    {
        Needs.That(OperatingSystem.IsLinux(), "other systems allow no such name");
        Shell("cp walk.csv \"$(printf 'g\\345.csv')\"");
        try
        {
            Read(At("set"));
            AssertWarned("the name is not UTF-8");
        }
        finally
        {
            Shell("rm g*.csv");
        }

        void Shell(string line) => Tool.RunProgram("sh", "-c", $"cd \"$0\" && {line}", At("set/bob")).Succeeded();
    }

    [Theory]
    [InlineData("Left_acc_x", "*_ACC_*", "Left x")]
    [InlineData("a_b_c_d", "*_*", "a b_c_d")]
    [InlineData("abab", "ab*ab", "")]
    [InlineData("aba", "ab*ba", null)]
    [InlineData(
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
        "*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*b",
        null
    )]
    public void Each_star_takes_as_little_as_it_can(string name, string pattern, string? stars) =>
        Assert.Equal(stars?.Split(' '), Names.Stars(name, pattern));
}
