namespace Locomode.Tests.Commands;

/// <summary>The default method on real people it has not seen. docs/results.md has all five sets.</summary>
public class RealDataTests
{
    [Fact]
    public void Modes_on_a_hip_exoskeleton()
    {
        var scores = Tool.Run("crossval", Needs.RealData("hipexo"), "--folds", "3", "--json").Json;
        Assert.InRange((double)scores["accuracy"]!, 94.3, 100);
        Assert.InRange((double)scores["false_switches_per_min"]!, 0, 2);
        Assert.InRange((double)scores["fault_share"]!, 0, 0.1);
        Assert.InRange((double)scores["calibration_error"]!, 0, 3);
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
            "--json"
        ).Json;
        Assert.InRange((double)scores["accuracy"]!, 96.5, 100);
        Assert.InRange((double)scores["fault_share"]!, 0, 0.1);
    }
}
