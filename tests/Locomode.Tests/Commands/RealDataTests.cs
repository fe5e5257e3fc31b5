namespace Locomode.Tests.Commands;

/// <summary>The default method on real people it has not seen. docs/results.md has every set.</summary>
public class RealDataTests : Scratch
{
    [Fact]
    public void Modes_on_a_hip_exoskeleton()
    {
        var scores = Tool.Run("crossval", Needs.RealData("hipexo"), "--folds", "3", "--json").Json;
        Assert.InRange((double)scores["accuracy"]!, 94.3, 100);
        Assert.InRange((double)scores["false_switches_per_min"]!, 0, 2);
        Assert.InRange((double)scores["fault_share"]!, 0, 0.1);
        Assert.InRange((double)scores["calibration_error"]!, 0, 3);
        Assert.InRange((double)scores["reasons"]!["unfamiliar"]!, 0, 2);
    }

    [Fact]
    public void Running_cycling_and_jumping_are_not_ok_to_a_model_of_walking()
    {
        string[] people = [.. Directory.GetDirectories(Needs.RealData("dsads")).Order(StringComparer.Ordinal)];
        string[] quick = ["--set", "steps=300", "--set", "calibrate=false"];
        Tool.Run(["train", .. people[1..], .. quick, "--out", At("knee.model")]).Succeeded();

        foreach (
            string file in Directory.GetFiles(Path.Combine(Needs.RealData("dsads-other"), Path.GetFileName(people[0])))
        )
        {
            var scores = Tool.Run("evaluate", At("knee.model"), file, "--json").Json;
            Assert.InRange((double)scores["wrong_ok_share"]!, 0, 10);
        }
    }

    [Fact]
    public void Phases_from_pressure_cells()
    {
        var scores = Tool.Run(
            "crossval",
            Needs.RealData("gaitpdb"),
            "--folds",
            "3",
            "--set",
            "calibrate=false",
            "--set",
            "watch=false",
            "--json"
        ).Json;
        Assert.InRange((double)scores["accuracy"]!, 96.5, 100);
        Assert.InRange((double)scores["fault_share"]!, 0, 0.1);
    }
}
