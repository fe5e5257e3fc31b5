using Locomode.Data.Recordings;

namespace Locomode.Tests.Reading;

public class HealthTests : ReadingTest
{
    [Theory]
    [InlineData("g", "thigh_acc_z are some 10 times smaller in scale (g against m/s2", true)]
    [InlineData("degrees", "shank_gyro_y are some 50 times larger in scale (degrees against radians?)", true)]
    [InlineData("upside down", "shank_acc_z have the opposite sign", true)]
    [InlineData("dead", "dead, with no change at all: load", false)]
    [InlineData("clipped", "clipped at the sensor's limit: shank_gyro_y", false)]
    public void Inspect_names_the_odd_file_and_predict_warns_of_it(string trouble, string warning, bool unlikeTraining)
    {
        string odd = Save(Spoiled(trouble), "lab/odd/walk.csv");
        var warnings = Tool.Run("inspect", SaveAll(Lab.Recordings(), "lab"), "--json").Json["warnings"]!.AsArray();
        Assert.Contains(warning, (string?)Assert.Single(warnings));
        Assert.StartsWith(odd, (string?)warnings[0]);
        Assert.Equal(unlikeTraining, Tool.Run("predict", Save(Lab.Modes), odd).Succeeded().Error.Contains(warning));
    }

    [Fact]
    public void Healthy_recordings_get_no_warning_even_if_one_is_all_sitting()
    {
        string sitting = Save(Lab.Unseen.Modes.Slice(0, 340), "lab/ann/sit.csv");
        var outcome = Tool.Run("inspect", SaveAll(Lab.Recordings(), "lab")).Succeeded();
        Assert.Equal("", outcome.Error + Tool.Run("predict", Save(Lab.Modes), sitting).Error);
        Assert.Contains("4 people, 7 recordings", outcome.Output);
        Assert.Contains("'time' in seconds", outcome.Output);
    }

    private static Recording Spoiled(string trouble) =>
        Lab.Unseen.Modes.Changed(
            (_, channel, value) =>
                (trouble, channel) switch
                {
                    ("g", 1) => value / 9.81f,
                    ("degrees", 5) => value * 57.3f,
                    ("upside down", 4) => -value,
                    ("dead", 7) => 0,
                    ("clipped", 5) => Math.Clamp(value, -3, 3),
                    _ => value,
                }
        );
}
