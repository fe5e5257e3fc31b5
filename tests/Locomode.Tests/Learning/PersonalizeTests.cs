using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Experiments;
using Locomode.Stages;
using Locomode.Storage;

namespace Locomode.Tests.Learning;

public class PersonalizeTests : Scratch
{
    // A simulated person whose prosthetic leg is unlike any that the general models saw.
    private static readonly Recording[] Wearer =
    [
        .. Enumerable.Range(1, 5).Select(trial => Lab.Simulate(7, trial, prosthetic: true).Modes),
    ];

    private string Source => SaveAll(Lab.Recordings(), "source");

    [Theory]
    [InlineData("tcn", "finetune")]
    [InlineData("tcn", "supplement")]
    [InlineData("tcn", "own")]
    [InlineData("lstm", "finetune")]
    [InlineData("gmm-hmm", "supplement")]
    [InlineData("lda", "own")]
    public void A_strategy_lowers_the_error_and_reports_on_episodes_it_did_not_train_on(string method, string strategy)
    {
        // The few pieces that a cut-down HMM samples may hold none of the wearer's.
        var general =
            method == "gmm-hmm" ? Lab.Train(Lab.Recordings(), method, "max_ticks=40000") : Lab.Trained(method);
        var report = Personalize(general, Wearer[..3], "--strategy", strategy, "--source", Source, "--json").Json;
        var fitted = Model.Load(At("new.model"));
        Assert.InRange((double)report["after"]!["accuracy"]!, (double)report["before"]!["accuracy"]! + 0.01, 100);
        Assert.True((bool)report["kept"]!);
        Assert.InRange((int)report["after"]!["samples"]!, 2000, Wearer[..3].Sum(one => one.Rows) / 2);
        Assert.True(Lab.Score(fitted, Wearer[3..]).Accuracy > Lab.Score(general, Wearer[3..]).Accuracy);
        Assert.Equal(ModelWriter.Checksum(general.Parts), fitted.Parts.Provenance.Origin["general_checksum"]);
        Assert.Contains("simulated7", fitted.Parts.Provenance.Subjects);
    }

    [Theory]
    [InlineData("finetune", true, true)]
    [InlineData("finetune-last", false, true)]
    [InlineData("finetune-all-but-last", true, false)]
    public void Only_the_chosen_layers_change(string strategy, bool firstChanges, bool lastChanges)
    {
        var outcome = Personalize(
            Lab.Modes,
            [Wearer[0].Slice(0, 2000)],
            "--strategy",
            strategy,
            "--set",
            "finetune_steps=5"
        );
        Assert.Contains("too few episodes", outcome.Succeeded().Output);
        var layers = new[] { Lab.Modes, Model.Load(At("new.model")) }
            .Select(m => m.Parts.Pipeline.Stages.OfType<DenseStage>().ToArray())
            .ToArray();
        Assert.Equal(
            [firstChanges, lastChanges],
            layers[0].Zip(layers[1], (old, now) => !old.Map.Weights.Values.SequenceEqual(now.Map.Weights.Values))
        );
    }

    [Fact]
    public void A_worse_result_is_said_and_the_general_weights_are_kept()
    {
        var outcome = Personalize(Lab.Modes, Wearer[..3], "--set", "finetune_rate=1", "--set", "finetune_steps=10");
        Assert.Contains("Worse", outcome.Succeeded().Output);
        Assert.Equal(Lab.Decide(Lab.Modes, Wearer[4]), Lab.Decide(Model.Load(At("new.model")), Wearer[4]));
    }

    [Theory]
    [InlineData(true, "level")]
    [InlineData(false, "level")]
    [InlineData(false, "level", "stand", "sit")]
    public void Modes_absent_from_the_calibration_are_not_forgotten(bool withSource, params string[] modes)
    {
        Recording[] own = [.. Enumerable.Range(1, 4).Select(trial => Lab.Simulate(6, trial).Modes)];
        Personalize(
                Lab.Modes,
                [own[0].WithLabels(label => modes.Contains(label) ? label : null)],
                withSource ? ["--source", Source] : []
            )
            .Succeeded();
        var (before, after) = (Lab.Score(Lab.Modes, own[1..]), Lab.Score(Model.Load(At("new.model")), own[1..]));
        Assert.InRange(
            new[] { "stair_up", "stair_down", "ramp_up", "ramp_down" }
                .Average(mode => after.Recall(mode) - before.Recall(mode))!
                .Value,
            -2,
            100
        );
    }

    [Fact]
    public void Unlabelled_fitting_never_looks_at_labels()
    {
        Recording[] scrambled = [.. Wearer[..2].Select(one => one.WithLabels(_ => "nonsense"))];
        Assert.Contains(
            "no labels",
            Personalize(Lab.Modes, Wearer[..2], "--unlabelled", "--set", "finetune_steps=20").Succeeded().Output
        );
        byte[] first = File.ReadAllBytes(At("new.model"));
        Personalize(Lab.Modes, scrambled, "--unlabelled", "--set", "finetune_steps=20").Succeeded();
        Assert.Equal(first, File.ReadAllBytes(At("new.model")));
        Assert.Equal("model-labelled", Model.Load(At("new.model")).Parts.Provenance.Origin["labels"]);
        Assert.NotEqual(Lab.Decide(Lab.Modes, Wearer[4]), Lab.Decide(Model.Load(At("new.model")), Wearer[4]));
    }

    [Fact]
    public void What_cannot_work_is_refused_with_what_can()
    {
        Personalize(Lab.Trained("tree"), Wearer[..1], "--strategy", "finetune").Failed(1, "supplement", "own");
        Personalize(Lab.Trained("lda"), [Wearer[0].Slice(0, 1500)]).Failed(1, "would forget", "--source");
        Personalize(Lab.Modes, Wearer[..1], "--strategy", "supplement").Failed(2, "--source");
        Personalize(Lab.Modes, [Wearer[0].WithLabels(_ => null)]).Failed(1, "--unlabelled");
        Personalize(Lab.Modes, [Wearer[0].WithLabels(label => $"{label}s")]).Failed(1, "no label 'sits'", "'sit'");
        Assert.False(File.Exists(At("new.model")));
        Tool.Run("personalize", Save(Lab.Modes), SaveAll(Wearer[..1], "wearer"), "--out", At("wearer/../test.model"))
            .Failed(1, "also an input");
    }

    [Fact]
    public void The_wearers_own_recordings_are_kept_out_of_the_source()
    {
        SaveAll(Wearer[3..], "source");
        var outcome = Personalize(Lab.Trained("lda"), Wearer[..1], "--source", Source, "--source-seconds", "100");
        Assert.Contains("left out of it", outcome.Succeeded().Error);
        Assert.InRange(
            Names.AsNumber(Model.Load(At("new.model")).Parts.Provenance.Origin["source_s"])!.Value,
            100,
            170
        );
    }

    [Fact]
    public void The_thesiss_sets_are_balanced_and_share_no_episode()
    {
        var sets = new BalancedSets(Wearer, null, seed: 1);
        var (training, validation) = sets.Draw(28, Lab.Settings("tcn").Method)!.Value;
        Recording[][] all = [sets.Test, training, validation];
        Assert.All(all, set =>
            Assert.Single(set.SelectMany(Targets).CountBy(row => row.Label).Select(label => label.Value).Distinct())
        );
        Assert.Equal([7 * 280, 7 * 120], all[1..].Select(set => set.SelectMany(Targets).Count()));
        var episodes = all.SelectMany(set => set.SelectMany(Targets).Select(row => row.Episode).Distinct()).ToList();
        Assert.Equal(episodes.Count, episodes.Distinct().Count());
        Assert.Null(sets.Draw(1000, Lab.Settings("tcn").Method));

        static IEnumerable<(string Label, (string, int) Episode)> Targets(Recording one) =>
            Wearer
                .First(whole => whole.Name == one.Name)
                .Episodes()
                .SelectMany(episode =>
                    Enumerable
                        .Range(episode.Start, episode.Rows)
                        .Where(row => one.IncludedLabel(row) is not null)
                        .Select(_ => (episode.Label!, (one.Name, episode.Start)))
                );
    }

    [Fact]
    public void Curves_come_as_a_table_and_as_json()
    {
        string[] bySeconds =
        [
            "curve",
            "seconds",
            Save(Lab.Trained("lda")),
            SaveAll(Wearer, "wearer"),
            "--source",
            Source,
            "--seconds",
            "10,30,999",
            "--repeats",
            "2",
        ];
        var points = Tool.Run([.. bySeconds, "--json"]).Json["points"]!.AsArray();
        Assert.Equal(
            ["10 general", "10 supplement", "10 own", "30 general", "30 supplement", "30 own"],
            points.Select(point => $"{point!["seconds"]} {point["series"]}")
        );
        Assert.Equal((double)points[0]!["accuracy"]!, (double)points[3]!["accuracy"]!);
        Assert.Contains("does not always have 999 s", Tool.Run(bySeconds).Succeeded().Error);
        var people = Tool.Run("curve", "people", Source, "--method", "lda", "--set", "watch=false", "--json").Json[
            "points"
        ]!.AsArray();
        Assert.Equal([(1, 3), (2, 3)], people.Select(point => ((int)point!["people"]!, (int)point["runs"]!)));
    }

    [Fact]
    public void Mirroring_lets_one_legs_model_serve_the_other_and_scores_the_sides_apart()
    {
        Save(Lab.Unseen.Modes, "lab/ann/right.csv");
        string left = Save(
            Lab.Unseen.Modes.Changed((_, channel, value) => channel is 2 or 5 ? -value : value),
            "lab/ann/left.csv"
        );
        string model = Save(Lab.Modes);
        double unmirrored = (double)Tool.Run("evaluate", model, left, "--json").Json["accuracy"]!;
        Write("lab/locomode.yaml", "mirror:\n  files: left*\n  channels: {'*_gyro_y': '-*_gyro_y'}\n");
        var sides = Tool.Run("evaluate", model, At("lab"), "--json").Json["sides"]!;
        Assert.Equal((double)sides["recorded"]!["accuracy"]!, (double)sides["mirrored"]!["accuracy"]!);
        Assert.True(unmirrored < (double)sides["mirrored"]!["accuracy"]! - 5);
        Assert.Equal(Tool.Run("predict", model, At("lab/ann/right.csv")).Lines, Tool.Run("predict", model, left).Lines);
    }

    private Outcome Personalize(Model general, Recording[] wearer, params string[] flags)
    {
        string folder = SaveAll(wearer, $"wearer{Guid.NewGuid():N}");
        return Tool.Run(["personalize", Save(general), folder, "--out", At("new.model"), .. flags]);
    }
}
