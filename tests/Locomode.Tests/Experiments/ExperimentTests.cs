using Locomode.Data;
using Locomode.Data.Statistics;
using Locomode.Tests.Live;

namespace Locomode.Tests.Experiments;

public class ExperimentTests : Scratch
{
    private const string Sweep = """
        data: lab
        method: [lda, tree]
        folds: 3
        seed: [1, 2]
        set: { window_ms: [200, 400], max_windows: 600, max_splits: 10, calibrate: false, watch: false }
        """;

    public static TheoryData<string> Examples =>
        [
            .. Directory
                .GetFiles(Path.Combine(Needs.Repository, "examples"), "*.yaml")
                .Select(path => Path.GetFileName(path)),
        ];

    private string[] Results => File.ReadAllLines(At("out/results.csv"));

    [Fact]
    public void A_sweep_gives_a_row_for_each_combination_and_fold_with_the_scores_of_crossval()
    {
        var outcome = Run(Sweep).Succeeded();
        Assert.Equal(1 + (2 * 2 * 2 * 3), Results.Length);
        var row = Results[0].Split(',').Zip(Results[2].Split(',')).ToDictionary();
        var fold = Tool.Run(
            "crossval",
            At("lab"),
            "--folds",
            "3",
            "--method",
            "lda",
            "--set",
            "window_ms=200",
            "--set",
            "max_windows=600",
            "--set",
            "watch=false",
            "--json"
        ).Json["folds"]![1]!;
        Assert.Equal(
            ("lda", "200", "1", "1", "simulated3"),
            (row["method"], row["window_ms"], row["seed"], row["fold"], row["subjects"])
        );
        Assert.Equal((double)fold["accuracy"]!, Names.AsNumber(row["accuracy"])!.Value, 1e-5);
        Assert.Contains("optimistic", outcome.Output);
        Assert.Contains("optimistic", File.ReadAllText(At("out/report.html")));
    }

    [Fact]
    public void Further_scores_come_after_the_usual_columns_and_only_when_asked_for()
    {
        const string sweep =
            "data: lab\nmethod: lda\nfolds: 2\nset: { max_windows: 600, calibrate: false, watch: false }";
        Run(sweep).Succeeded();
        string usual = Results[0];
        Assert.EndsWith(",fault_share,calibration_error", usual);

        Assert.Contains("latency_ms", Run($"{sweep}\nscores: [latency_ms, transitions.accuracy]").Succeeded().Output);
        Assert.Equal($"{usual},latency_ms,transitions.accuracy", Results[0]);
        Assert.InRange(Names.AsNumber(Results[1].Split(',')[^2])!.Value, 100, 2000);
        Assert.Contains("There is no score 'latency'", Run($"{sweep}\nscores: [latency]").Error);
    }

    [Fact]
    public async Task A_killed_run_resumes_to_the_same_scores_and_changed_data_is_run_anew()
    {
        Run(Sweep).Succeeded();
        string[] whole = Results;
        Directory.Delete(At("out"), recursive: true);
        using (var first = Running.Tool("run", At("e.yaml"), "--out", At("out"), "--threads", "1"))
        {
            while (Finished().Length < 2)
            {
                Assert.False(first.Process.HasExited);
                await Task.Delay(5);
            }
        }

        var kept = Finished().ToDictionary(path => path, File.GetLastWriteTimeUtc);
        Assert.Contains($"{kept.Count} already done", Run(Sweep).Succeeded().Error);
        Assert.Equal(whole, Results);
        Assert.All(kept, job => Assert.Equal(job.Value, File.GetLastWriteTimeUtc(job.Key)));

        Save(
            Lab.Recordings()[0].Changed((row, _, value) => row == 9 ? value + 0.5f : value),
            "lab/simulated1/trial1.csv"
        );
        Assert.Contains("24 jobs; 0 already done", Run(Sweep).Succeeded().Error);

        string[] Finished() => Directory.Exists(At("out/jobs")) ? Directory.GetFiles(At("out/jobs"), "*.json") : [];
    }

    [Fact]
    public void A_job_says_whose_input_its_model_cannot_judge()
    {
        var spoiled = Lab.Recordings().Select(one => one.Subject == "simulated3" ? one.Times(57.3, "knee_angle") : one);
        SaveAll(spoiled, "lab");

        var outcome = Run("data: lab\nmethod: lda\nfolds: 3\nset: {max_windows: 600, watch: false}").Succeeded();

        Assert.Matches("fold=1: simulated3: .*knee_angle", outcome.Error);
    }

    [Fact]
    public void A_failed_job_is_reported_and_the_rest_still_run()
    {
        SaveAll(Lab.Recordings().Select(one => one.Changed((_, channel, value) => channel == 7 ? 1 : value)), "lab");
        var outcome = Run(
            "data: lab\nmethod: lda\nfolds: 2\nset: {max_windows: 600, watch: false}\nchannels: {flat: [load], knee: [knee_*]}"
        );
        Assert.Equal(1, outcome.Code);
        Assert.Contains("channels=flat max_windows=600 watch=false seed=1 fold=0 failed", outcome.Error);
        Assert.Equal(["lda,knee", "lda,knee"], Results.Skip(1).Select(row => row[..8]));
    }

    [Theory]
    [InlineData("wobbly: 1", "unknown key 'wobbly'. The keys are")]
    [InlineData("methods: lda", "line 2: unknown key 'methods'")]
    [InlineData("method:\n  - lda\n  - cnn", "line 4: There is no method 'cnn'")]
    [InlineData("method: lda\nset:\n  window: 200", "line 4: lda has no setting 'window'")]
    [InlineData("set:\n  steps: [10, -1]", "line 3: steps cannot be '-1'")]
    [InlineData("folds: one", "line 2")]
    [InlineData("seed: []", "line 2")]
    [InlineData("channels: [[load], [nee_angle]]", "line 2: no channel matches 'nee_angle'")]
    [InlineData("method: lda\npersonalize: {strategy: finetune}", "line 3")]
    public void A_wrong_key_or_value_is_refused_with_its_line_before_any_work(string lines, string message)
    {
        Run($"data: lab\n{lines}").Failed(1, "e.yaml", message);
        Assert.False(Directory.Exists(At("out")));
    }

    [Fact]
    public void Sensors_are_ranked_and_noise_is_left_out_of_the_smallest_set()
    {
        var random = new SeededRandom(1);
        SaveAll(
            Lab.Recordings(true)
                .Select(one => one.Changed((_, channel, value) => channel < 6 ? (float)random.Normal() : value)),
            "lab"
        );
        string output = Run(
                "data: lab\nmethod: lda\nset: {max_windows: 3000, watch: false}\nsensors: {a: [thigh_*], real: [load, knee_*], b: [shank_*]}"
            )
            .Succeeded()
            .Output;
        Assert.Matches(@"points lost \|\n.*\n\| real ", output);
        Assert.Contains("within a point of all of them is real, with", output);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_examples_run(string example)
    {
        foreach (int trial in new[] { 1, 2, 3, 4 }.Take(example.Contains("personalize") ? 4 : 1))
        {
            Array.ForEach([1, 3], person =>
                Locomode.Data.Simulation.Circuit.Simulate(new(person, false), trial, 25).WriteUnder(At("lab"))
            );
        }

        string small = example.Split('-', '.')[0] switch
        {
            "zhu" or "beil" => "max_ticks=200 rounds=1 starts=1 states=2",
            "khan" => "max_windows=200",
            "sherratt" => "epochs=1 epoch_windows=50",
            "shen" => "epochs=1 epoch_windows=50 units=4",
            _ => "steps=3",
        };
        string path = Path.Combine(Needs.Repository, "examples", example);
        Tool.Run([
                "run",
                path,
                "--data",
                At("lab"),
                "--out",
                At("out"),
                .. $"{small} watch=false calibrate=false".Split(' ').SelectMany(pair => new[] { "--set", pair }),
            ])
            .Succeeded();
        Assert.InRange(Results.Length, 9, 40);
    }

    [Fact]
    public void Slurm_gives_the_same_results_past_its_array_limit_and_through_awkward_paths()
    {
        Needs.Program("slurmctld");
        Needs.That(Environment.IsPrivilegedProcess, "a private Slurm needs root");
        Run(Sweep).Succeeded();
        string awkward = At("it's \"100%j\" $HOME");
        Directory.CreateDirectory(awkward);
        Directory.Move(At("lab"), Path.Combine(awkward, "lab"));
        File.Move(At("e.yaml"), Path.Combine(awkward, "my sweep.yaml"));

        // The cluster has no default partition, so nothing runs unless the user's option arrives.
        Tool.RunProgram(
                "bash",
                [
                    Path.Combine(Needs.Repository, "tests/slurm/with-slurm"),
                    // A user's habit of seeing only some jobs must not hide the array.
                    "env",
                    "SQUEUE_STATES=SUSPENDED",
                    "SQUEUE_NAMES=another",
                    "dotnet",
                    Tool.Built("locomode"),
                    "run",
                    Path.Combine(awkward, "my sweep.yaml"),
                    "--out",
                    Path.Combine(awkward, "out"),
                    "--slurm",
                    "--sbatch=--partition=gait",
                ]
            )
            .Succeeded();
        Assert.Equal(Results, File.ReadAllLines(Path.Combine(awkward, "out/results.csv")));
        Assert.Equal(3, Directory.GetFiles(Path.Combine(awkward, "out/slurm"), "*.log").Length);
    }

    private Outcome Run(string yaml)
    {
        if (!Directory.Exists(At("lab")))
        {
            SaveAll(Lab.Recordings(), "lab");
        }

        return Tool.Run("run", Write("e.yaml", yaml), "--out", At("out"));
    }
}
