using Locomode.Data.Recordings;
using Locomode.Tests.Device;

namespace Locomode.Tests.Runtime;

/// <summary>The guard on simulated pressure cells, which read exactly nothing in swing.</summary>
public class InsoleTests : Scratch
{
    private const int StanceRows = 70;
    private const int StrideRows = 110;
    private const int OutageRows = 150;

    private static readonly Recording Healthy = Walk(swingRows: StrideRows - StanceRows);
    private static readonly Model Insole = Lab.Train([Healthy], "lda");

    [Fact]
    public void Cells_that_die_anywhere_in_the_stride_are_flagged_within_half_a_second_until_they_return()
    {
        foreach (int start in Enumerable.Range(5 * StrideRows, StrideRows))
        {
            bool[] faults = Faults(DeadFrom(start));
            int first = Array.IndexOf(faults, true);
            Assert.InRange(first, start, start + 50);
            Assert.DoesNotContain(false, faults[first..(start + OutageRows)]);
            Assert.DoesNotContain(true, faults[(start + OutageRows + StrideRows)..]);
        }
    }

    [Fact]
    public void Cells_that_die_under_load_never_give_swing()
    {
        const int start = (5 * StrideRows) + 30;
        Assert.All(Lab.Decide(Insole, DeadFrom(start))[start..(start + OutageRows)], decision =>
            Assert.Equal((DecisionStatus.Fault, "stance"), (decision.Status, decision.Label))
        );
    }

    [Theory]
    [InlineData(100, 60)]
    [InlineData(205, 120)]
    public void A_slow_wearers_swings_are_trusted_from_the_first(int stanceRows, int swingRows)
    {
        Assert.DoesNotContain(true, Faults(Walk(swingRows, stanceRows)));
    }

    [Fact]
    public void Cells_that_read_a_little_high_are_no_fault_and_the_default_still_finds_the_swing()
    {
        var drifted = Healthy.Changed((_, _, value) => value + 15);
        var model = Lab.Train([Healthy], "tcn");

        Assert.DoesNotContain(true, Faults(drifted));
        Assert.Equal(Lab.Score(model, Healthy).Accuracy!.Value, Lab.Score(model, drifted).Accuracy!.Value, 1.5);
    }

    [Fact]
    public void A_foot_that_lifts_between_slow_or_lost_samples_is_no_fault()
    {
        Assert.DoesNotContain(true, Faults(Healthy.Without(row => row % 8 != 0)));
        Assert.DoesNotContain(true, Faults(Healthy.Changed((row, _, value) => Lifts(row, 5) ? float.NaN : value)));
        Assert.Single(Faults(Healthy.Without(row => row < StrideRows && Lifts(row, 30))), fault => fault);

        static bool Lifts(int row, int rows) => row % StrideRows >= StanceRows - rows && row % StrideRows < StanceRows;
    }

    [Fact]
    public void The_saved_model_and_its_c_guard_alike()
    {
        var saved = Model.Load(Save(Insole));
        Assert.Equal(Insole.Parts.Guard.Unloading, saved.Parts.Guard.Unloading);
        CProgram.AssertSameAsHost(saved, Folder, DeadFrom(580), DeadFrom(640), Walk(60, 100));
    }

    private static bool[] Faults(Recording recording) =>
        [.. Lab.Decide(Insole, recording).Select(decision => decision.Status == DecisionStatus.Fault)];

    private static Recording DeadFrom(int start) =>
        Healthy.Changed((row, _, value) => row >= start && row < start + OutageRows ? 0 : value);

    // The load rolls from the heel to the toe.
    private static Recording Walk(int swingRows, int stanceRows = StanceRows)
    {
        double[] stance =
        [
            .. Enumerable.Range(0, 2000).Select(row => row % (stanceRows + swingRows) / (double)stanceRows),
        ];
        return Lab.Unseen.Modes.Slice(0, stance.Length) with
        {
            Channels = ["heel", "toe"],
            Values =
            [
                .. stance
                    .SelectMany(done => new[] { Load(done) * (1 - done), Load(done) * done })
                    .Select(load => (float)load),
            ],
            Labels = [.. stance.Select(done => done < 1 ? "stance" : "swing")],
        };

        static double Load(double done) => done < 1 ? 700 * Math.Sin(Math.PI * done) : 0;
    }
}
