using Locomode.Data.Recordings;
using Locomode.Tests.Device;

namespace Locomode.Tests.Watching;

public class StillTests : Scratch
{
    // It sits, stands, walks, stands and sits.
    private static readonly Recording Circuit = Lab.Newcomer.Phases;
    private static readonly Episode[] Modes = [.. Lab.Newcomer.Modes.Episodes()];

    private static Decision[] Decisions => Lab.Decide(Lab.WatchedPhases, Circuit);

    [Fact]
    public void A_phase_model_is_still_while_the_wearer_sits_or_stands()
    {
        var decisions = Decisions;

        Assert.DoesNotContain(decisions[..Modes[0].End], one => one.Status == DecisionStatus.Ok);
        foreach (var rest in Modes.Where(episode => episode.Label is "sit" or "stand"))
        {
            Assert.All(decisions[(rest.Start + 250)..rest.End], one =>
                Assert.Equal((DecisionStatus.Unsure, DecisionReason.Still, 0), (one.Status, one.Reason, one.Confidence))
            );
        }
    }

    [Fact]
    public void It_is_ok_again_within_the_first_stride_and_stays_so()
    {
        var walking = Decisions[(Modes[2].Start + 110)..Modes[^2].Start];

        Assert.DoesNotContain(walking, one => one.Reason is DecisionReason.Still or DecisionReason.Unfamiliar);
    }

    [Fact]
    public void A_slow_walk_is_not_still()
    {
        var slow = Circuit.Slice(Modes[2].Start + 100, Modes[^2].Start).Slowed(2);

        Assert.InRange(Lab.Decide(Lab.WatchedPhases, slow).Share(DecisionReason.Still), 0, 1);
    }

    [Fact]
    public void A_mode_model_is_ok_at_rest()
    {
        Assert.Equal(0, Lab.Decide(Lab.WatchedModes, Lab.Newcomer.Modes).Share(DecisionReason.Still));
    }

    [Fact]
    public void The_c_is_still_when_the_host_is()
    {
        CProgram.AssertSameAsHost(Lab.WatchedPhases, Folder, Circuit, Circuit.ThighTurned(180));
    }
}
