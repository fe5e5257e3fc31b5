using System.Globalization;
using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Tcn.Teaching;
using Locomode.Learning.Scoring;
using Locomode.Tests.Device;

namespace Locomode.Tests.Outputs;

/// <summary>Bands, probabilities, costs, and the recipe that people held out choose.</summary>
public class CertaintyTests : Scratch
{
    private static readonly Lazy<(Model Model, List<string> Told)> Validated = new(() =>
    {
        List<string> told = [];
        Recording[] people =
        [
            .. Enumerable.Range(1, 6).Select(person => WithSpeed(Controller.Simulate(person, 1).Everything)),
        ];
        return (Lab.Train(people, "tcn", "calibrate=true steps=500", new TrainingRun { Tell = told.Add }), told);
    });

    [Fact]
    public void A_band_that_is_scaled_on_people_held_out_holds_most_of_new_peoples_samples()
    {
        var model = Validated.Value.Model;

        var errors = Lab.Score(
            model,
            [.. Enumerable.Range(7, 4).Select(person => WithSpeed(Controller.Simulate(person, 1).Everything))]
        ).Tally.Targets["speed"];

        Assert.True(model.Parts.Outputs.Targets[0].IsBandScaled);
        Assert.InRange(errors.Coverage!.Value, 78, 98);
        Assert.InRange(errors.BandWidth!.Value, 0, 1.5 * errors.BaselineRmse!.Value);
    }

    [Fact]
    public void Training_says_what_the_people_held_out_chose_and_the_model_keeps_that()
    {
        var (model, told) = Validated.Value;

        Assert.All(["lead_ms", "target_augmentation"], key =>
            Assert.Single(told, text =>
                text.StartsWith($"chose {key}={model.Parts.Provenance.Settings[key]}:", StringComparison.Ordinal)
            )
        );
    }

    [Theory]
    [InlineData("target_augmentation=light", "light")]
    [InlineData("gain_sd=0.3", "robust")]
    public void The_users_settings_win(string setting, string augmentation)
    {
        List<string> told = [];
        Recording[] people =
        [
            .. Controller.Circuits.Where((_, at) => at % 3 == 0).Select(one => WithSpeed(one.Everything)),
        ];

        var model = Lab.Train(people, "tcn", $"calibrate=true steps=4 lead_ms=40 {setting}", new() { Tell = told.Add });

        Assert.Empty(told);
        Assert.Equal(
            ("40", augmentation),
            (model.Parts.Provenance.Settings["lead_ms"], model.Parts.Provenance.Settings["target_augmentation"])
        );
    }

    [Fact]
    public void With_one_person_the_bands_are_called_too_narrow_and_a_useless_model_says_so()
    {
        string file = Controller.Circuits[0].WriteUnder(At("lab"), withNumbers: true);
        string[] useless = ["--set=steps=1", "--set=watch=false", "--channels", "knee_angle"];

        var trained = Tool.Run(["train", file, "--target", "slope", .. useless, "--out", At("m.model")]).Succeeded();

        Assert.Contains("too narrow", trained.Error);
        Assert.Contains("too narrow", Tool.Run("predict", At("m.model"), file, "--bands").Succeeded().Error);
        Assert.Contains("does not beat the naive baseline for slope", Tool.Run("evaluate", At("m.model"), file).Error);
    }

    [Fact]
    public void A_model_from_before_bands_has_wide_ones_and_says_so()
    {
        string folder = Path.Combine(Needs.Repository, "tests/Locomode.Tests/Stored/format3");
        var model = Model.Load(Path.Combine(folder, "controller.model"));

        var outcome = Tool.Run(
            "predict",
            Path.Combine(folder, "controller.model"),
            Path.Combine(folder, "simulated.csv"),
            "--bands"
        );

        float[] ends = [.. outcome.Lines[^1].Split(',')[^2..].Select(Number)];
        Assert.InRange(ends[1] - ends[0], 6 * model.Parts.Outputs.Targets[^1].Deviation, 1e3);
        Assert.Contains("from before bands", outcome.Error);
        CProgram.AssertSameAsHost(model, Folder, Controller.Newcomer.WithChannels([.. model.Channels]));
    }

    [Theory]
    [InlineData("--reasons")]
    [InlineData("--offline")]
    public void Probabilities_add_up_to_one_and_the_decided_labels_is_its_confidence(string flag)
    {
        var lossy = Lab.Unseen.Modes.Changed((row, _, value) => row is > 900 and < 950 ? float.NaN : value);
        int labels = Lab.Modes.Labels.Count;

        string[] lines = Tool.Run("predict", Save(Lab.Modes), Save(lossy, "walk.csv"), "--probabilities", flag).Lines;

        Assert.Equal(Lab.Modes.Labels.Select(label => $"p_{label}"), lines[0].Split(',')[^labels..]);
        Assert.All(lines.Skip(1).Select(line => line.Split(',')), cells =>
        {
            float[] chances = [.. cells[^labels..].Select(Number)];
            float decided = chances[Lab.Modes.Labels.ToList().IndexOf(cells[1])];
            Assert.Equal(1, chances.Sum(), 1e-3);
            Assert.Equal(cells[3] == "fault" ? 1.0 / labels : Number(cells[2]), decided, 2e-4);
        });
    }

    [Fact]
    public void A_stream_of_json_has_bands_and_probabilities_only_when_asked()
    {
        string samples = string.Join('\n', Lab.Lines(Controller.Newcomer).Take(50));
        string[] stream = ["stream", Save(Controller.Model), "--to", "jsonl"];

        var usual = Keys(Tool.Feed(samples, stream).Lines[^1]);
        var all = Keys(Tool.Feed(samples, [.. stream, "--bands", "--probabilities"]).Lines[^1]);

        string[] added =
        [
            "speed_low",
            "speed_high",
            "slope_low",
            "slope_high",
            .. Controller.Model.Labels.Select(label => $"p_{label}"),
        ];
        Assert.Equal([.. usual, .. added], all);

        static string[] Keys(string line) => [.. JsonNode.Parse(line)!.AsObject().Select(pair => pair.Key)];
    }

    [Theory]
    [InlineData("tcn")]
    [InlineData("lda")]
    public void A_cost_makes_its_error_rarer_and_the_scores_list_it(string method)
    {
        var rules = Rules.Load(Write("rules.yaml", "costs: {stair_* as level: 20}"));
        Recording[] newcomers = [.. Enumerable.Range(5, 3).Select(person => Lab.Simulate(person, 1).Modes)];
        var model = Model.Load(Save(Lab.Train(Lab.Recordings(), method, "calibrate=true", rules: rules)));

        var (usual, careful) = (Lab.Score(Lab.Trained(method), newcomers), Lab.Score(model, newcomers));

        Assert.InRange(Costly(careful), 0, Costly(usual) - 1);
        Assert.True(careful.Count("level", "stair_up") > usual.Count("level", "stair_up"));
        Assert.Equal(
            [("stair_down", 20f), ("stair_up", 20f)],
            careful.CostlyErrors.Select(one => (one.Truth, one.Cost))
        );
        Assert.Equal(model.Parts.Outputs.Leading.Decoder.Costs, Rules.Of(model).Costs([.. model.Labels]));
        CProgram.AssertSameAsHost(model, Folder, newcomers[0]);

        static long Costly(Scores scores) => scores.Count("stair_up", "level") + scores.Count("stair_down", "level");
    }

    [Fact]
    public void A_costly_errors_rate_and_longest_run_are_those_of_the_decisions()
    {
        var model = Combined.Model;
        var playback = Playback.Of(model, Combined.Mended(Combined.Raw));
        string?[] truth = playback.Recording.Labels;
        int first = Array.IndexOf(truth, "stair_down");
        Decision[] decisions =
        [
            .. truth.Select((label, row) => Decided(row - first is (>= 0 and < 30) or 40 ? "level" : label ?? "sit")),
        ];

        var error = new Scores(Scorer.ScoreLabels(playback with { Decisions = decisions })).CostlyErrors.Single(one =>
            one.Decision == "level"
        );

        Assert.Equal(0.3, error.LongestS, 1e-6);
        Assert.Equal(100.0 * 31 / truth.Count(label => label == "stair_down"), error.Rate!.Value, 1e-6);

        Decision Decided(string label) => new() { Label = label, LabelIndex = model.Labels.ToList().IndexOf(label) };
    }

    [Fact]
    public void The_mode_that_is_costly_to_miss_is_taught_from_earlier_to_later()
    {
        var output = LabelOutput.Untrained("", ["level", "stairs"], [], new bool[4], [0, 1, 5, 0]);
        int[] labels = [.. Enumerable.Range(0, 900).Select(tick => tick / 300 % 2)];

        int[] moved = CostlyChanges.Moved(labels, output, 100);

        Assert.InRange(Array.IndexOf(moved, 1), 240, 280);
        Assert.InRange(Array.LastIndexOf(moved, 1), 610, 660);
    }

    [Theory]
    [InlineData("costs: {stair_down: 5}", "truth as decision")]
    [InlineData("costs: {stair_down as level: 0}", "from 0.001 to 1000")]
    [InlineData("costs: {stair_down as level: much}", "not a number")]
    [InlineData("costs: {stairs as level: 5}", "no recording has the label 'stairs'")]
    public void A_wrong_cost_is_refused_with_its_line(string text, string cause)
    {
        var refusal = Assert.Throws<InputException>(() =>
            Rules.Load(Write("rules.yaml", text)).Check([.. Lab.Modes.Labels])
        );

        Assert.Contains("line 1", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    private static float Number(string cell) => float.Parse(cell, CultureInfo.InvariantCulture);

    private static Recording WithSpeed(Recording all) => all with { Outputs = [all.Outputs[0], all.Targets[0]] };
}
