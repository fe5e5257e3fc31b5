using System.Text.Json.Nodes;

namespace Locomode.Tests.Outputs;

/// <summary>The commands on files with further columns.</summary>
public class OutputCommandTests : Scratch
{
    private const string Header =
        "time,label,confidence,status,cycle,phase,phase_confidence,speed,slope,stride_rate_hz";

    private static readonly string[] Quick =
    [
        .. "steps=30 width=8 blocks=3 watch=false calibrate=false".Split(' ').SelectMany(one => new[] { "--set", one }),
    ];

    [Fact]
    public void Predict_and_stream_give_each_output_a_column_of_its_name()
    {
        string model = Save(Controller.Model);
        string file = Newcomer();

        string[] lines = Tool.Run("predict", model, file).Lines;

        Assert.Equal(Header, lines[0]);
        Assert.Equal(lines, Tool.Feed(File.ReadAllText(file), "stream", model).Lines);
        Assert.Equal($"{Header},reason", Tool.Run("predict", model, file, "--reasons", "--offline").Lines[0]);
        var json = JsonNode.Parse(Tool.Feed(File.ReadAllText(file), "stream", model, "--to", "jsonl").Lines[2000])!;
        string[] cells = lines[2001].Split(',');
        Assert.Equal(cells[5], (string?)json["phase"]);
        Assert.Equal(
            double.Parse(cells[7], System.Globalization.CultureInfo.InvariantCulture),
            (double)json["speed"]!,
            1e-4
        );
    }

    [Fact]
    public void Evaluate_takes_the_columns_from_the_model_and_reports_each()
    {
        var json = Tool.Run(
            "evaluate",
            Save(Controller.Model),
            Newcomer(),
            "--json",
            "--report",
            At("report.html")
        ).Json;

        var scores = Lab.Score(Controller.Model, Controller.Newcomer);
        Assert.Equal(scores.Tally.Targets["speed"].Rmse!.Value, (double)json["targets"]!["speed"]!["rmse"]!, 1e-5);
        Assert.Equal(scores.CycleRmse!.Value, (double)json["cycle_rmse"]!, 1e-5);
        Assert.Equal(
            scores.Outputs.Single().Scores.Accuracy!.Value,
            (double)json["outputs"]!["phase"]!["accuracy"]!,
            1e-5
        );
        Assert.Equal("loading", (string?)json["steps"]!["event"]);
        Assert.Contains("Error over the stride", File.ReadAllText(At("report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void Any_column_may_be_missing_from_some_files_and_the_cycle_may_be_in_percent()
    {
        string[] files = WriteLab();
        Rewrite(files[0], "label", null);
        Rewrite(files[1], "phase", null);
        Rewrite(files[2], "speed", null);
        Rewrite(files[3], "speed", _ => "");
        Rewrite(files[4], "cycle", cell => cell is "" ? "" : $"{cell}e2");

        Train("--label", "label", "--label", "phase", "--cycle", "cycle", "--target", "speed", "--target", "slope")
            .Succeeded();

        var model = Model.Load(At("new.model"));
        Assert.Equal(Controller.Model.Channels, model.Channels);
        Assert.Equal(Controller.Model.Labels, model.Labels);
        Assert.Equal(Controller.Model.Parts.Outputs.Cycle!.UsualRateHz, model.Parts.Outputs.Cycle!.UsualRateHz, 0.05);
        Assert.Equal(Header, Tool.Run("predict", At("new.model"), files[0]).Lines[0]);
    }

    [Fact]
    public void With_no_label_the_label_is_empty_and_only_the_numbers_are_scored()
    {
        string[] files = WriteLab();
        string[] columns = ["--label", "none", "--target", "speed", "--channels", "thigh_*,shank_*"];

        Train(columns).Succeeded();
        var json = Tool.Run([
            "crossval",
            At("lab"),
            "--folds",
            "2",
            "--json",
            "--report",
            At("r.html"),
            .. columns,
            .. Quick,
        ]).Json;

        string[] lines = Tool.Run("predict", At("new.model"), files[0]).Lines;
        Assert.Equal("time,label,confidence,status,speed", lines[0]);
        Assert.Equal("", lines[1000].Split(',')[1]);
        Assert.Null(json["accuracy"]);
        Assert.InRange((double)json["targets"]!["speed"]!["mae"]!, 0, 1);
        Tool.Run("personalize", At("new.model"), Newcomer(), "--set", "finetune_steps=5", "--out", At("own.model"))
            .Succeeded();
    }

    [Fact]
    public void The_columns_can_be_named_in_the_data_sets_file()
    {
        WriteLab();
        Write("lab/locomode.yaml", "label: [phase, label2]\ntargets: [speed]\ncycle: cycle\nchannels: [thigh_*]");
        Array.ForEach(Directory.GetFiles(At("lab"), "*.csv", SearchOption.AllDirectories), file =>
            File.WriteAllText(file, File.ReadAllText(file).Replace(",label,", ",label2,", StringComparison.Ordinal))
        );

        Train().Succeeded();

        var model = Model.Load(At("new.model"));
        Assert.True(model.IsPhaseModel);
        Assert.Equal(["label2", "speed"], [.. model.Outputs, .. model.Targets]);
    }

    [Fact]
    public void An_experiment_scores_its_targets_and_runs_again_when_only_they_change()
    {
        string[] files = WriteLab();
        string experiment = Write("sweep.yaml", "data: lab\nlabel: [label, phase]\ntargets: [speed]\nfolds: 2");
        string[] call = ["run", experiment, "--out", At("out"), .. Quick];

        Tool.Run(call).Succeeded();
        Rewrite(files[0], "speed", _ => "1");
        var again = Tool.Run(call).Succeeded();

        Assert.Contains("targets.speed.rmse", File.ReadLines(At("out/results.csv")).First(), StringComparison.Ordinal);
        Assert.Contains("0 already done", again.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Wrong_columns_are_refused_with_the_cause()
    {
        WriteLab();

        Train("--target", "sped").Failed(1, "no column 'sped'", "'speed'");
        Train("--cycle", "slope").Failed(1, "A cycle runs from 0 to 1");
        Train("--target", "phase").Failed(1, "has no numbers");
        Train("--label", "phase", "--label", "label").Failed(2, "two columns called 'label'");
        Train("--label", "none", "--label", "phase").Failed(2, "no other --label");
        Train("--target", "speed", "--rules", Write("rules.yaml", "mode_changes_in: [sit]"))
            .Failed(1, "modes and phases");
        Tool.Run("train", At("lab"), "--target", "speed", "--method", "lda", "--out", At("new.model")).Failed(2, "tcn");
        Assert.False(File.Exists(At("new.model")));
    }

    [Fact]
    public void Gait_uses_the_phases_whichever_column_they_are()
    {
        var json = Tool.Run("gait", Save(Controller.Model), Newcomer(), "--json").Json;

        Assert.InRange((double)json["stride_time_s"]!, 0.9, 1.5);
        Assert.InRange((int)json["strides"]!, 25, 45);
    }

    private string Newcomer() => Controller.Simulate(Lab.NewcomersNumber, 1).WriteUnder(At("new"), withNumbers: true);

    private string[] WriteLab() =>
        [.. Controller.Circuits[..6].Select(one => one.WriteUnder(At("lab"), withNumbers: true))];

    private Outcome Train(params string[] flags) =>
        Tool.Run(["train", At("lab"), "--out", At("new.model"), .. flags, .. Quick]);

    // With no change, the column is removed.
    private static void Rewrite(string file, string column, Func<string, string>? change)
    {
        string[][] rows = [.. File.ReadAllLines(file).Select(line => line.Split(','))];
        int at = Array.IndexOf(rows[0], column);
        var changed = rows.Select((cells, row) =>
            change is null ? [.. cells[..at], .. cells[(at + 1)..]]
            : row == 0 ? cells
            : [.. cells[..at], change(cells[at]), .. cells[(at + 1)..]]
        );
        File.WriteAllLines(file, changed.Select(cells => string.Join(',', cells)));
    }
}
