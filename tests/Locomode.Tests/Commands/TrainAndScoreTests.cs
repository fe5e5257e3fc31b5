using Locomode.Data.Writing;

namespace Locomode.Tests.Commands;

public class TrainAndScoreTests : Scratch
{
    private static readonly string[] ScoreKeys =
    [
        "accuracy",
        "macro_f1",
        "steady_accuracy",
        "transition_accuracy",
        "false_switches_per_min",
        "delay_ms",
        "missed_transitions",
        "event_error_ms",
        "cycle_rmse",
        "confusion",
        "labels",
    ];

    [Fact]
    public void The_demo_calls_its_data_simulated_and_its_next_commands_work()
    {
        var demo = Tool.Run("demo", "--out", At("demo"));
        Assert.DoesNotContain("warning", demo.Error);
        Assert.Equal(3, demo.Lines.Count(line => line.Contains("right on the simulated person left out")));
        string[] next = [.. demo.Lines.Where(line => line.StartsWith("  locomode ", StringComparison.Ordinal))];
        Assert.True(next.Length >= 4);
        foreach (string command in next.Where(line => !line.Contains("monitor")))
        {
            string quicker = command.Contains("crossval") ? " --set steps=20 --set watch=false" : "";
            Tool.RunProgram(Needs.Program("sh"), "-c", $"dotnet '{Tool.Built("locomode")}' {command[11..]}{quicker}")
                .Succeeded();
        }
    }

    [Fact]
    public void Evaluate_gives_every_score_for_all_and_each_person_and_agrees_with_predict()
    {
        string model = Save(Lab.Phases);
        string file = Save(Lab.Unseen.Phases, "ann/walk.csv");
        var outcome = Tool.Run("evaluate", model, file, "--json");
        Assert.Empty(ScoreKeys.Except(outcome.Json.AsObject().Select(pair => pair.Key)));
        Assert.Empty(ScoreKeys.Except(outcome.Json["subjects"]!["ann"]!.AsObject().Select(pair => pair.Key)));
        Assert.Equal("", outcome.Error);
        double accuracy = Tool.Run("predict", model, file)
            .Lines.Skip(1)
            .Zip(Lab.Unseen.Phases.Labels)
            .Where(row => row.Second is not null)
            .Average(row => row.First.Split(',')[1] == row.Second ? 100 : 0);
        Assert.Equal(accuracy, (double)outcome.Json["accuracy"]!, 1e-5);
    }

    [Fact]
    public void Evaluate_warns_of_a_person_it_was_trained_on_and_of_labels_it_does_not_know()
    {
        string file = Save(
            Lab.Unseen.Modes.WithLabels(label => label == "sit" ? "kneel" : label),
            "simulated3/walk.csv"
        );
        var outcome = Tool.Run("evaluate", Save(Lab.Modes), file, "--json");
        Assert.Contains("was trained on simulated3", outcome.Error);
        Assert.Contains("does not know the labels kneel", outcome.Error);
        Assert.Equal(0, (double)outcome.Json["labels"]!["kneel"]!["recall"]!);
    }

    [Theory]
    [InlineData("subject", false)]
    [InlineData("within", false)]
    [InlineData("pooled", false)]
    [InlineData("windows", true)]
    [InlineData("segments", true)]
    public void Crossval_compares_methods_on_the_same_folds_and_says_when_a_protocol_flatters(
        string split,
        bool flatters
    )
    {
        string lab = SaveAll(Lab.Recordings(phases: true).Select(recording => recording.Slice(900, 2400)), "lab");
        string[] call =
        [
            "crossval",
            lab,
            "--split",
            split,
            "--folds",
            "2",
            "--method",
            "lda",
            "--method",
            "gmm-hmm",
            "--set",
            "mixtures=1",
            "--set",
            "watch=false",
            "--set",
            "calibrate=false",
        ];
        var json = Tool.Run([.. call, "--json"]).Json;
        Assert.Equal((long)json["methods"]!["lda"]!["samples"]!, (long)json["methods"]!["gmm-hmm"]!["samples"]!);
        Assert.InRange((double)json["methods"]!["gmm-hmm"]!["accuracy"]!, 60, 100);
        Assert.Equal(flatters, json["warnings"]!.ToJsonString().Contains("overstate"));
        Assert.Equal(split == "segments", json["segment_accuracy"] is not null);
        string text = Tool.Run(call).Succeeded().Output;
        Assert.Equal(flatters, text.Contains("overstate"));
        Assert.Contains("us/decision", text);
    }

    [Fact]
    public void Data_that_cannot_be_learned_from_is_refused_with_the_cause()
    {
        var walk = Lab.Unseen.Modes;
        Train(Save(walk.WithLabels(_ => "level"), "one.csv")).Failed(1, "only one label, 'level'");
        Train(Save(walk.Slice(0, 0), "none.csv")).Failed(1, "no rows");
        Train(Save(walk.Slice(0, 1), "single.csv")).Failed(1, "only one label");
        Train(Save(walk.Changed((_, _, _) => 1), "flat.csv")).Failed(1, "Every channel is constant");
        Train(Write("bare.csv", "time,a\n0,1\n0.01,2\n")).Failed(1, "--label");
        Train(At("absent")).Failed(1, "no such file or folder");
        Tool.Run("crossval", Save(walk, "ann/walk.csv")).Failed(1, "only one person");
        Assert.False(File.Exists(At("m")));

        Outcome Train(string data) => Tool.Run("train", data, "--out", At("m"));
    }

    [Fact]
    public void Two_rows_of_two_labels_train_with_a_warning()
    {
        var outcome = Tool.Run(
            "train",
            Write("two.csv", "time,a,label\n0,1,x\n0.01,2,y\n"),
            "--out",
            At("m"),
            "--set",
            "steps=5"
        );
        Assert.Contains("too little to learn from", outcome.Succeeded().Error);
        Assert.Equal(["x", "y"], Model.Load(At("m")).Labels);
    }

    [Theory]
    [InlineData("There is no command 'trian'. The nearest is 'train'", "trian")]
    [InlineData("--out", "train", "data")]
    [InlineData("There is no option '--seeed'. The nearest is '--seed'", "train", "data", "--out", "m", "--seeed", "1")]
    [InlineData("no setting 'stepz'. The nearest is 'steps'", "train", "data", "--out", "m", "--set", "stepz=1")]
    [InlineData("There is no option '--reason'. The nearest is '--reasons'", "predict", "m", "--reason", "file")]
    [InlineData("It is a setting, so give --set steps=VALUE", "train", "data", "--out", "m", "--steps=5")]
    [InlineData("no command 'wobble'. There are demo, inspect,", "wobble")]
    [InlineData("'c' 'arduino' 'onnx'", "export", "m", "--out", "o", "--format", "C")]
    [InlineData("a.csv is a recording, not a model. Give it with --from", "stream", "m", "a.csv")]
    [InlineData("whole number", "train", "data", "--out", "m", "--set", "steps=1.5")]
    [InlineData("KEY=VALUE", "train", "data", "--out", "m", "--set", "steps")]
    [InlineData("no method 'cnn'", "train", "data", "--out", "m", "--method", "cnn")]
    [InlineData("--folds cannot be '1'", "crossval", "data", "--folds", "1")]
    [InlineData("no split 'random'", "crossval", "data", "--split", "random")]
    [InlineData("--rate cannot be '0'", "inspect", "data", "--rate", "0")]
    public void A_wrong_call_exits_with_2(string message, params string[] call) => Tool.Run(call).Failed(2, message);

    [Fact]
    public async Task Stopping_a_training_leaves_the_old_model_and_nothing_else()
    {
        Needs.Program("sh");
        string model = Write("out/m.model", "the old model");
        using var process = Tool.Start(
            "train",
            SaveAll(Lab.Recordings(), "lab"),
            "--out",
            model,
            "--set",
            "steps=1000000"
        );
        Assert.StartsWith("Training", await process.StandardError.NextLine());
        process.Interrupt();
        Assert.NotEqual(0, process.Finish().Code);
        Assert.Equal([model], Directory.GetFiles(At("out")));
        Assert.Equal("the old model", File.ReadAllText(model));
    }

    [Fact]
    public void A_write_that_fails_halfway_leaves_nothing()
    {
        Assert.Throws<IOException>(() => WholeFile.WriteText(At("file"), writer =>
            {
                writer.Write(new string('x', 1 << 20));
                throw new IOException("disk full");
            }));
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Fact]
    public void Inspect_describes_a_recording_or_a_model_and_methods_lists_the_settings()
    {
        var file = Tool.Run(
            "inspect",
            Write("a.csv", "time,x,y,label\n0,1,2,a\n0.02,2,1,\n0.04,3,0,a\n"),
            "--json"
        ).Json;
        Assert.Equal((3, 50, 0.04), ((int)file["rows"]!, (double)file["rate_hz"]!, (double)file["duration_s"]!));
        Assert.Equal(
            """["x","y"] {"a":2} []""",
            $"{file["channels"]!.ToJsonString()} {file["labels"]!.ToJsonString()} {file["warnings"]!.ToJsonString()}"
        );
        Assert.Equal("phase", (string?)Tool.Run("inspect", Save(Lab.Phases, "named.bin"), "--json").Json["kind"]);
        Tool.Run("inspect", Write("cut.model", Lab.Bytes(Lab.Modes)[..5000])).Failed(1, "cut short");
        Assert.Equal("5", (string?)Tool.Run("methods", "--json").Json["gmm-hmm"]!["settings"]!["mixtures"]);
    }
}
