using System.Numerics;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Examples;

namespace Locomode.Tests.Labelling;

public class FindCycleTests : Scratch
{
    private static readonly string[] Quick =
    [
        .. "steps=30 width=8 batch=4 watch=false calibrate=false".Split(' ').Select(setting => $"--set={setting}"),
    ];

    private static readonly Recording[] Walks = [.. Lab.Recordings().Select(Unlabelled)];

    [Fact]
    public void The_cycle_follows_the_true_one_through_stairs_and_ramps_and_rest_has_none()
    {
        var found = Find(Walks);

        var rows = Lab
            .Circuits.SelectMany(
                (circuit, at) => found.Of(at).Zip(Strides.Cycle(circuit.Phases, "loading"), circuit.Modes.Labels)
            )
            .ToList();
        float[] errors = [.. rows.Select(row => row.First - row.Second).Where(float.IsFinite)];
        double offset = errors.Aggregate(Complex.Zero, (sum, error) => sum + StrideShape.Turn(error)).Phase / Math.Tau;
        Assert.InRange(Math.Sqrt(errors.Average(error => Math.Pow(Math.IEEERemainder(error - offset, 1), 2))), 0, 0.04);
        Assert.InRange(errors.Length / (double)rows.Count(row => float.IsFinite(row.Second)), 0.93, 1);
        Assert.InRange(
            rows.Where(row => row.Third is "sit" or "stand").Average(row => float.IsFinite(row.First) ? 1 : 0),
            0,
            0.03
        );
        Assert.Empty(found.Warnings);
    }

    [Theory]
    [InlineData("max:knee_angle", 1)]
    [InlineData("min:thigh_gyro_y", -1)]
    public void Zero_is_where_it_is_asked_for(string zero, int sign)
    {
        var found = Find(Walks, CycleZero.Parse(zero));

        var points = found
            .Of(0)
            .Zip(Walks[0].Column(Array.IndexOf(Walks[0].Channels, zero[4..])))
            .Where(row => float.IsFinite(row.First))
            .GroupBy(row => (int)Math.Round(10 * row.First) % 10, row => sign * row.Second);
        Assert.Equal(0, points.MaxBy(values => values.Average())!.Key);
        Assert.Contains(zero, found.Summary);
    }

    [Fact]
    public void A_zero_on_a_channel_with_two_like_peaks_is_warned_of() =>
        Assert.Contains("no single clear peak", Assert.Single(Find(Walks, CycleZero.Parse("max:load")).Warnings));

    [Theory]
    [InlineData("sitting", "no strides")]
    [InlineData("noise", "no strides")]
    [InlineData("drift", "strides")]
    [InlineData("constant", "every channel is constant")]
    [InlineData("slow", "under 10 Hz")]
    public void Where_there_are_no_strides_it_refuses_with_the_cause(string kind, string cause)
    {
        var random = new SeededRandom(1);
        float[] sums = new float[Walks[0].Channels.Length];
        Recording Without(Recording walk) =>
            kind switch
            {
                "sitting" => walk.Slice(0, 330),
                "noise" => walk.Changed((_, _, _) => (float)random.Normal()),
                "drift" => walk.Changed((_, channel, _) => sums[channel] += (float)random.Normal()),
                "constant" => walk.Changed((_, _, _) => 1),
                _ => walk with { TimesS = [.. walk.TimesS.Select(timeS => 100 * timeS)], RateHz = 1 },
            };

        Assert.Contains(cause, Assert.Throws<InputException>(() => Find([.. Walks.Select(Without)])).Message);
    }

    [Fact]
    public void Gaps_missing_values_and_wild_ones_cost_only_their_own_strides()
    {
        var zero = CycleZero.Parse("max:knee_angle");
        var whole = Find(Walks, zero);
        var damaged = Walks[0]
            .Changed(
                (row, channel, value) =>
                    channel == 2 && row is > 1500 and < 1700 ? float.NaN
                    : row == 2500 ? 99999
                    : value
            )
            .Without(row => row is >= 3000 and < 3300);

        var found = Find([damaged, .. Walks[1..]], zero);

        Assert.InRange(whole.Strides - found.Strides, 2, 12);
        Assert.InRange(Math.IEEERemainder(found.Of(0)[3700] - whole.Of(0)[4000], 1), -0.02, 0.02);
    }

    [Fact]
    public void A_person_whose_sensors_face_the_other_way_or_who_only_sits_is_named()
    {
        var turned = Unlabelled(Lab.Newcomer.Modes).Changed((_, channel, value) => channel < 7 ? -value : value);
        var sitting = Walks[0].Slice(0, 330) with { Subject = "sitter" };

        string[] warnings = Find([.. Walks, turned with { Subject = "turned" }, sitting]).Warnings;

        Assert.Equal(["sitter", "turned"], warnings.Select(warning => warning.Split(':')[0]));
    }

    [Fact]
    public void Unlabelled_walks_train_a_model_that_predicts_is_scored_and_is_fitted()
    {
        string lab = SaveAll(Walks, "lab");
        string model = At("cycle.model");
        string wearer = Save(Unlabelled(Lab.Newcomer.Modes), "new/ann/walk.csv");
        Tool.Run("train", lab, "--out", model).Failed(1, "--find-cycle", "locomode label");

        var trained = Tool.Run([
                "train",
                lab,
                "--find-cycle",
                "--out",
                model,
                .. Quick,
                "--set=steps=200",
                "--set=width=16",
            ])
            .Succeeded();

        Assert.Contains("zero at the maximum of", trained.Error);
        Assert.Contains("model-labelled", trained.Output);
        Assert.EndsWith("cycle,stride_rate_hz", Tool.Run("predict", model, wearer).Lines[0]);
        Tool.Run("personalize", model, wearer, "--out", At("own.model"), "--set", "finetune_steps=2").Succeeded();
        var scores = Tool.Run("evaluate", At("own.model"), wearer, "--json").Json;
        Assert.InRange((double)scores["cycle_rmse"]!, 0, 10);
        Assert.Contains("model-labelled", scores["warnings"]!.ToJsonString());
    }

    [Fact]
    public void It_combines_with_labels_and_targets_and_a_column_called_cycle_is_withheld()
    {
        foreach (var walk in Lab.Recordings().DistinctBy(one => one.Subject))
        {
            Write(
                $"lab/{walk.Name}",
                Lab.Lines(walk).Select((line, row) => $"{line},{(row == 0 ? "cycle" : row % 997)}")
            );
        }

        string[] call = ["crossval", At("lab"), "--find-cycle", "--target", "load", "--folds", "2", "--json", .. Quick];
        var scores = Tool.Run(call).Json;

        Assert.All([scores["accuracy"], scores["cycle_rmse"], scores["targets"]!["load"]!["rmse"]], Assert.NotNull);
        Assert.Contains("model-labelled", scores["warnings"]!.ToJsonString());
        Assert.Empty(scores["findings"]!.AsArray());
        Tool.Run([.. call, "--cycle", "cycle"]).Failed(2, "either found or read");
        Tool.Run([.. call, "--cycle-zero", "max:knee"]).Failed(2, "knee_angle");
        Tool.Run([.. call, "--cycle-zero", "knee_angle"]).Failed(2, "max:CHANNEL");
        Tool.Run("crossval", At("lab"), "--cycle-zero", "max:load").Failed(2, "--find-cycle");
    }

    [Fact]
    public void Convert_writes_it_and_an_experiment_learns_it()
    {
        string lab = SaveAll(Walks, "lab");
        string file = Write("find.yaml", "data: lab\nfind_cycle: true\ncycle_zero: min:load\nfolds: 2");

        Tool.Run("convert", lab, "--find-cycle", "--out", At("out")).Succeeded();
        var run = Tool.Run(["run", file, "--out", At("results"), .. Quick]).Succeeded();

        string[] cells = [.. File.ReadLines(At($"out/{Walks[0].Name}")).Select(line => line.Split(',')[^1])];
        Assert.Equal(("cycle", ""), (cells[0], cells[100]));
        Assert.Equal(Find(Walks).Of(0)[2000], Names.AsNumber(cells[2001])!.Value, 0.002);
        Assert.Contains("minimum of load", run.Error);
        Assert.Contains("model-labelled", run.Error);
    }

    private static Recording Unlabelled(Recording walk) =>
        walk with
        {
            Outputs = [new LabelColumn("", new string?[walk.Rows])],
        };

    private static FoundCycle Find(Recording[] walks, CycleZero? zero = null) =>
        CycleFinder.Find(walks, zero, new TrainingRun());
}
