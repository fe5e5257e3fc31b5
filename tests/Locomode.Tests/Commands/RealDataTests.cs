using System.Text.Json.Nodes;

namespace Locomode.Tests.Commands;

/// <summary>The default method on real people it has not seen. docs/results.md has every set.</summary>
public class RealDataTests : Scratch
{
    [Fact]
    public void Modes_on_a_hip_exoskeleton()
    {
        var scores = OnFirstFold("hipexo");
        Assert.InRange((double)scores["accuracy"]!, 94, 100);
        Assert.InRange((double)scores["false_switches_per_min"]!, 0, 2);
        Assert.InRange((double)scores["fault_share"]!, 0, 0.1);
        Assert.InRange((double)scores["calibration_error"]!, 0, 4);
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
        var scores = OnFirstFold("gaitpdb", "--set", "calibrate=false", "--set", "watch=false", "--set", "steps=800");
        Assert.InRange((double)scores["accuracy"]!, 96.5, 100);
        Assert.InRange((double)scores["fault_share"]!, 0, 0.1);
    }

    private JsonNode OnFirstFold(string set, params string[] flags)
    {
        string[] people = [.. Directory.GetDirectories(Needs.RealData(set)).Order(StringComparer.Ordinal)];
        string[] leftOut = [.. people.Where((_, index) => index % 3 == 0)];
        Tool.Run(["train", .. people.Except(leftOut), .. flags, "--out", At("fold.model")]).Succeeded();
        return Tool.Run(["evaluate", At("fold.model"), .. leftOut, "--json"]).Json;
    }
}
