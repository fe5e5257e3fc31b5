using Locomode.Data.Recordings;
using Locomode.Learning.Analysis.Gait;

namespace Locomode.Tests.Commands;

public class GaitTests : Scratch
{
    private static readonly string[] Phases = ["stance", "swing"];

    [Fact]
    public void Parameters_follow_from_the_events_and_pauses_and_turns_are_no_strides()
    {
        // The fourth stride is a pause, and the wearer turns in the sixth. The first has no known start.
        var gait = GaitAnalysis.Of(Phases, [Walk([60, 60, 62, 400, 58, 60, 60, 60], turnsIn: 5)]);
        Assert.Equal((4, 2), (gait.Strides.Length, gait.PassedOver));
        Assert.Equal(1, gait.StrideTimeS!.Value, 1e-9);
        Assert.Equal(120, gait.CadenceStepsPerMin!.Value, 1e-6);
        Assert.Equal(Math.Sqrt(0.0008 / 3), gait.StrideTimeDeviationS!.Value, 1e-9);
        Assert.Equal(60, gait.Share(0)!.Value, 0.02);
        Assert.Equal((500, 500), gait.Level(6, 0));
        Assert.Equal((0, 0), gait.Level(6, 1));
    }

    [Fact]
    public void A_walk_at_two_speeds_keeps_both()
    {
        var gait = GaitAnalysis.Of(Phases, [Walk([.. Enumerable.Repeat(60, 11), .. Enumerable.Repeat(120, 11)])]);

        Assert.Equal((20, 0), (gait.Strides.Length, gait.PassedOver));
        Assert.Equal(100 * 0.3 * Math.Sqrt(20.0 / 19) / 1.3, gait.StrideTimeVariation!.Value, 1e-6);
        Assert.Empty(gait.Warnings);
    }

    [Fact]
    public void Very_slow_strides_are_measured_and_ones_cut_in_two_are_not()
    {
        Assert.Equal(3.25, GaitAnalysis.Of(Phases, [Walk([285, 285, 285, 285, 285])]).StrideTimeS!.Value, 1e-9);

        var cut = GaitAnalysis.Of(Phases, [Walk([.. Enumerable.Range(0, 30).Select(at => at % 2 == 0 ? 168 : 77)])]);
        Assert.Single(cut.Warnings);
    }

    [Fact]
    public void Strides_lost_to_a_fault_are_counted_and_many_are_warned_of()
    {
        var walk = Walk([.. Enumerable.Repeat(60, 22)]);
        walk.Labels.AsSpan(530, 640).Clear();

        var gait = GaitAnalysis.Of(Phases, [walk]);

        Assert.Equal((13, 7, 7), (gait.Strides.Length, gait.PassedOver, gait.Lost));
        Assert.Contains("7 of 20 strides were left out", Assert.Single(gait.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Sitting_standing_and_the_moves_between_them_lose_no_strides()
    {
        Assert.Equal(0, GaitAnalysis.Of(Lab.WatchedPhases, [Lab.Unseen.Phases]).Lost);
        Assert.Equal(0, GaitAnalysis.Of(Lab.Phases, [Lab.Unseen.Phases.Slice(0, 300)]).Lost);
    }

    [Fact]
    public void A_walk_that_is_unfamiliar_from_rest_to_rest_is_lost()
    {
        var circuit = Lab.Unseen.Phases;
        int walked = GaitAnalysis.Of(Lab.WatchedPhases, [circuit]).Strides.Length;
        var unfamiliar = circuit with
        {
            Labels = new string?[circuit.Rows],
            Included = [.. circuit.Labels.Select(label => label is not null)],
        };

        Assert.InRange(GaitAnalysis.Of(Phases, [unfamiliar]).Lost, 0.8 * walked, 1.1 * walked);
    }

    [Fact]
    public void Symmetry_compares_steps_and_phases()
    {
        var right = Walk([60, 60, 60, 60, 60]);
        var left = right with { TimesS = [.. right.TimesS.Select(timeS => timeS + 0.55)] };
        var rows = GaitAnalysis
            .Of(Phases, [right])
            .Symmetry(GaitAnalysis.Of(Phases, [left]))
            .ToDictionary(row => row.Name, row => row.Index!.Value);
        Assert.Equal(-20, rows["step_time_s"], 1e-6);
        Assert.Equal(0, rows["stance_share"], 1e-6);
    }

    [Fact]
    public void The_command_agrees_with_the_labels_and_writes_a_table_of_strides()
    {
        string file = Save(Lab.Unseen.Phases, "ann/walk.csv");
        string model = Save(Lab.Phases);
        var json = Tool.Run("gait", model, file, "--json", "--strides", At("strides.csv"), "--other", model).Json;
        var truth = GaitAnalysis.Of(["loading", "single_support", "pre_swing", "swing"], [Lab.Unseen.Phases]);
        Assert.Equal(truth.StrideTimeS!.Value, (double)json["stride_time_s"]!, 0.021);
        Assert.Equal(100, json["phase_share"]!.AsObject().Sum(phase => (double)phase.Value!), 1e-4);
        Assert.Equal((int)json["strides"]! + 1, File.ReadAllLines(At("strides.csv")).Length);
        Assert.Equal(0, (double)json["symmetry"]!["swing_share"]!);
        Assert.Null(
            Tool.Run("gait", model, Save(Lab.Unseen.Phases.Slice(0, 300), "sit.csv"), "--json").Json["stride_time_s"]
        );
        Tool.Run("gait", Save(Lab.Modes), file).Failed(1, "phase model");
    }

    // Each stride is so many rows of stance and 40 of swing, at 100 Hz.
    private static Recording Walk(int[] stances, int turnsIn = -1)
    {
        var rows = stances
            .SelectMany(
                (stance, stride) => Enumerable.Range(0, stance + 40).Select(row => (Stride: stride, Down: row < stance))
            )
            .ToList();
        return Lab.Unseen.Phases with
        {
            Channels = ["acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z", "pressure"],
            TimesS = [.. rows.Select((_, row) => row / 100.0)],
            Values =
            [
                .. rows.SelectMany(row =>
                    new float[]
                    {
                        0,
                        0,
                        9.8f,
                        0,
                        row.Down ? -2 : 3,
                        row.Stride == turnsIn ? 1.5f : 0,
                        row.Down ? 500 : 0,
                    }
                ),
            ],
            Labels = [.. rows.Select(row => Phases[row.Down ? 0 : 1])],
        };
    }
}
