using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Learning.Methods.WindowNetworks;

namespace Locomode.Tests.Learning;

public class GateTests : Scratch
{
    // From the likeliest transition down: T for a true one.
    [Theory]
    [InlineData("TTT.......", 0.3, 7.5f)]
    [InlineData("TT.TT.....", 0.3, 5.5f)]
    [InlineData("T....T...T", 0.3, 9.5f)]
    [InlineData("T....T...T", 0.5, 4.5f)]
    [InlineData("..........T", 0.5, 0)]
    public void The_threshold_errs_least_while_it_finds_enough(string truths, double leastRecall, float threshold) =>
        Assert.Equal(
            threshold,
            GateOdds.Threshold([.. truths.Select((truth, at) => (10f - at, truth == 'T'))], leastRecall)
        );

    [Fact]
    public void On_real_transitions_between_gait_events_the_gate_seldom_opens_falsely()
    {
        string script = Path.Combine(Needs.Repository, "bench/mark_transitions.py");
        string sets = $"LOCOMODE_DATA={Path.GetDirectoryName(Needs.RealData("hipcycle"))}";
        Tool.RunProgram("env", sets, Needs.Python("sys"), "-B", script, "hipcycle", At("marked")).Succeeded();
        var all = DataSet.Load([At("marked")], new ReadOptions(), _ => { });
        string newcomer = all.Subjects()[0];

        var model = Lab.Train([.. all.Where(one => one.Subject != newcomer)], "lreal");

        var scores = Lab.Score(model, [.. all.Where(one => one.Subject == newcomer)]).Tally.Transitions!;
        var figures = scores.Figures.ToDictionary();
        Assert.Contains("level>stair_up", model.Transitions);
        Assert.InRange(figures["accuracy"]!.Value, 72, 100);
        Assert.InRange(figures["gate_recall"]!.Value, 15, 100);
    }
}
