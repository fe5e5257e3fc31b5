using Locomode.Data.Recordings;

namespace Locomode.Tests.Commands;

/// <summary>What a newcomer gets wrong about their columns.</summary>
public class MistakeTests : Scratch
{
    [Fact]
    public void Seconds_in_a_column_named_for_milliseconds_are_doubted()
    {
        string file = WithHeader(header => header.Replace("time", "time_ms"));

        Assert.Contains("100000 Hz", Tool.Run("predict", Save(Lab.Modes), file).Succeeded().Error);
        Assert.DoesNotContain("Hz", Tool.Run("predict", Save(Lab.Modes), file, "--time-unit", "s").Succeeded().Error);
    }

    [Fact]
    public void Every_missing_channel_is_named_with_the_way_to_rename_it()
    {
        string file = WithHeader(header => header.Replace("knee_angle", "p").Replace("load", "q"));

        var outcome = Tool.Run("predict", Save(Lab.Modes), file);

        outcome.Failed(1, "'knee_angle', and no column has that name. There are p, q. Also missing: load.");
        Assert.Contains("'rename'", outcome.Error);
    }

    [Fact]
    public void No_labels_and_no_other_output_is_nothing_to_learn() =>
        Tool.Run("train", WithHeader(header => header), "--label", "none", "--out", At("m"))
            .Failed(2, "Add --cycle or --target");

    [Fact]
    public void A_column_that_is_called_none_can_still_hold_the_labels()
    {
        var outcome = Tool.Run("inspect", WithHeader(header => header.Replace("label", "none")), "--label", "none");

        Assert.Contains("'none' (as asked)", outcome.Succeeded().Output);
    }

    [Fact]
    public void Scoring_against_another_column_than_the_models_is_told()
    {
        string lab = SaveAll(Lab.Recordings(), "lab");
        Tool.Run("train", lab, "--out", At("m"), "--method", "lda", "--set", "watch=false").Succeeded();
        string[] lines = Lab.Lines(Lab.Unseen.Phases);
        string file = Write("phases.csv", [lines[0].Replace("label", "phase"), .. lines[1..]]);

        string error = Tool.Run("evaluate", At("m"), file).Succeeded().Error;

        Assert.Contains("from the column 'phase', but the model learned 'label'", error);
    }

    [Theory]
    [InlineData("speed", true)]
    [InlineData("Ramp slope", true)]
    [InlineData("knee_speed", false)]
    public void A_channel_named_like_a_target_is_a_finding_until_it_is_one(string name, bool found)
    {
        Recording recording = Lab.Unseen.Modes;
        string file = Save(recording with { Channels = [name, .. recording.Channels[1..]] }, "trial.csv");

        Assert.Equal(found, Tool.Run("inspect", file).Succeeded().Error.Contains("gives the answer away"));
        Assert.DoesNotContain("gives the answer away", Tool.Run("inspect", file, "--target", name).Succeeded().Error);
    }

    private string WithHeader(Func<string, string> change)
    {
        string[] lines = Lab.Lines(Lab.Unseen.Modes);
        return Write("trial.csv", [change(lines[0]), .. lines[1..]]);
    }
}
