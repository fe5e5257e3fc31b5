using Locomode.Data.Recordings;
using Locomode.Kernels;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.Features;
using Locomode.Learning.Scoring;
using Locomode.Stages;

namespace Locomode.Tests.Learning;

public class PublishedMethodTests
{
    private static readonly FeatureRows Known = new(
        [.. Reference.Values("train").Chunk(4)],
        Reference.Wholes("train_labels"),
        3
    );
    private static readonly float[][] Unknown = [.. Reference.Values("test").Chunk(4)];

    [Fact]
    public void Lda_and_its_auc_match_scikit_learn()
    {
        float[][] chances = [.. Unknown.Select(LdaMethod.Discriminant(Known).Apply)];
        Array.ForEach(chances, row => Softmax.Apply(row, row));
        Reference.Close(Reference.Values("lda_probabilities"), chances.SelectMany(row => row), 1e-3);
        Reference.Close(Reference.Values("lda_auc"), Enumerable.Range(0, 3).Select(Auc), 3e-3);

        float Auc(int label)
        {
            var curve = new RocCurve();
            chances
                .Zip(Reference.Wholes("test_labels"))
                .ToList()
                .ForEach(one => curve.Count(one.First[label], one.Second == label));
            return (float)curve.Area!.Value;
        }
    }

    [Fact]
    public void The_svm_matches_scikit_learn()
    {
        var stages = SvmMethod.Machine(Known, 1, new TrainingRun());
        float[][] scores = [.. Unknown.Select(row => stages[1].Apply(stages[0].Apply(row)))];
        Reference.Close(
            Reference.Values("svm_votes"),
            scores.SelectMany(row => row).Select(s => s / PairwiseVoteStage.VoteScore),
            2e-3
        );

        // libsvm leaves the bias unregularised, which may move a borderline example.
        Assert.InRange(
            scores.Zip(Reference.Wholes("libsvm_labels")).Count(one => Softmax.IndexOfHighest(one.First) != one.Second),
            0,
            1
        );
    }

    [Fact]
    public void The_tree_matches_scikit_learn()
    {
        var tree = TreeMethod.Grow(Known, 6, new TrainingRun());
        Assert.Equal(Reference.Wholes("tree_labels"), Unknown.Select(row => Softmax.IndexOfHighest(tree.Apply(row))));
    }

    [Fact]
    public void The_filter_and_the_angles_match_scipy()
    {
        var filter = LowPassStage.Butterworth(1, 20, 100);
        Reference.Close(Reference.Values("low_passed"), Run(filter, Reference.Values("signal")), 1e-5);
        Reference.Close(
            Reference.Values("roll_pitch_yaw"),
            Run(new EulerStage([0, 1, 2, 3], 1), Reference.Values("quaternions")),
            1e-5
        );
    }

    [Fact]
    public void Angles_are_differenced_across_the_wrap() =>
        Reference.Close(
            [0, 0, -6.2f, MathF.Tau - 6.2f],
            Run(new DifferenceStage([0, MathF.Tau], false), [3.1f, 3.1f, -3.1f, -3.1f]),
            1e-5
        );

    [Fact]
    public void Window_features_are_mean_range_variance_and_deviation() =>
        Reference.Close(
            [4, 5, 7, MathF.Sqrt(7), 9, 0, 0, 0],
            new WindowStatisticsStage(2, 3).Apply([3, 9, 2, 9, 7, 9]),
            1e-6
        );

    [Theory]
    [InlineData("quat_w", "quat_x", "quat_y", "quat_z")]
    [InlineData("shank_q0", "shank_q1", "shank_q2", "shank_q3")]
    public void Window_hmm_turns_quaternion_channels_into_angles(params string[] names)
    {
        Recording[] renamed =
        [
            .. Lab.Recordings().Take(2).Select(one => one with { Channels = [.. names, .. one.Channels[4..]] }),
        ];
        var stages = Lab.Train(renamed, "window-hmm").Parts.Pipeline.Stages;
        Assert.Equal(1, Assert.IsType<EulerStage>(stages[0]).Quaternions);
        Assert.Equal(10, stages[1].OutputSize);
    }

    [Fact]
    public void The_lstm_has_the_parameters_of_the_thesis()
    {
        var model = Briefly(6, label => label == "sit" ? "stand" : label, [new("keep_level", "false")]);
        Assert.Equal(
            [4992, 24_582],
            model.Parts.Pipeline.Stages.TakeLast(2).Select(stage => stage.ParameterCount)
        );
    }

    [Fact]
    public void The_lstm_can_have_the_parameters_of_zhus_baseline()
    {
        var model = Briefly(
            8,
            label => label,
            [
                new("units", "64"),
                new("layers", "2"),
                new("last_step", "true"),
                new("output", "number"),
                new("running_mean_ms", "0"),
                new("early_stopping", "false"),
            ]
        );
        Assert.Equal(51_777, model.Parts.Pipeline.ParameterCount);
    }

    [Fact]
    public void An_lstm_with_one_number_for_output_learns_the_phases() =>
        Assert.InRange(
            Lab.Score(
                Lab.Train(Lab.Recordings(true), "lstm", "output=number last_step=true dropout=0"),
                Lab.Unseen.Phases
            ).Accuracy!.Value,
            70,
            100
        );

    [Theory]
    [InlineData("lstm", "transition_class=true", "transition")]
    [InlineData("lreal", "", "stand>level")]
    public void Transitions_are_reported_around_changes_and_seldom_elsewhere(
        string method,
        string settings,
        string known
    )
    {
        var model = Lab.Train(Lab.Recordings(), method, settings);
        var recording = Lab.Unseen.Modes;
        var decisions = Lab.Decide(model, recording);
        var byNearness = Enumerable
            .Range(100, recording.Rows - 100)
            .ToLookup(
                row => recording.Labels[row - 50] != recording.Labels[row],
                row => decisions[row].Transition is null ? 0 : 1
            );
        Assert.Contains(known, model.Transitions);
        Assert.InRange(byNearness[true].Average(), 1.5 * byNearness[false].Average(), 1);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Switches_give_lreals_four_ablations(bool attention, bool rules)
    {
        var trained = Lab.Train(Lab.Recordings()[..2], "lreal", $"attention={attention} rule_block={rules} epochs=1");
        var model = Model.Load(new MemoryStream(Lab.Bytes(trained)));
        var cascade = Assert.IsType<CascadeStage>(model.Parts.Pipeline.Stages[^1]);
        Assert.Equal(attention, cascade.Head.Stages[0] is AttentionStage);
        Assert.Equal(attention, cascade.Steady.Stages.Any(stage => stage is AttentionStage));
        Assert.Equal(
            rules ? cascade.Steps * model.Transitions.Count : 0,
            cascade.Head.InputSize - cascade.Trunk.OutputSize
        );
        Assert.Equal(0, Lab.Score(model, Lab.Unseen.Modes).Share(DecisionStatus.Fault));
    }

    [Fact]
    public void Without_the_level_the_lstm_decides_alike_whatever_offset_a_sensor_has()
    {
        var model = Lab.Trained("lstm", more: "keep_level=false");
        var walk = Lab.Newcomer.Modes;
        float offset = model.Parts.Guard.Deviation[0];
        var shifted = walk.Changed((_, channel, value) => channel == 0 ? value + offset : value);
        var same = Lab.Decide(model, walk).Zip(Lab.Decide(model, shifted), (one, other) => one.Label == other.Label);
        Assert.InRange(same.Count(alike => alike), 0.99 * walk.Rows, walk.Rows);
    }

    [Fact]
    public void A_stored_lstm_with_no_running_mean_is_fitted_without_one()
    {
        var stored = Model.Load(Path.Combine(Needs.Repository, "tests/Locomode.Tests/Stored/format1/lstm.model"));
        Assert.Equal(0, MethodCatalogue.SettingsOf(stored).Number("running_mean_ms"));
        Assert.Equal(10_000, MethodCatalogue.SettingsOf(Lab.Trained("lstm")).Number("running_mean_ms"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Chmm_warns_that_it_cannot_learn_modes(bool phases)
    {
        List<string> warnings = [];
        Lab.Train(Lab.Recordings(phases)[..1], "chmm", "max_ticks=500", new TrainingRun { Warn = warnings.Add });
        Assert.Equal(!phases, warnings.Any(warning => warning.Contains("chance")));
    }

    [Fact]
    public void A_segment_gives_one_vector_from_its_middle()
    {
        float[] values = [.. Enumerable.Range(0, 60).Select(tick => tick is >= 15 and < 55 ? tick % 2 : 99f)];
        var run = new TickRun("ann", values, new int[60], new int[60]);
        Reference.Close([0.5f, 1, 10f / 39, MathF.Sqrt(10f / 39)], SegmentFeatures.Of(run, 10, 60), 1e-6);
    }

    private static Model Briefly(int channels, Func<string, string> rename, KeyValuePair<string, string>[] given)
    {
        var recording = Lab.Recordings()[0];
        var settings = new Settings(
            MethodCatalogue.Find("lstm"),
            [.. given, new("epochs", "1"), new("epoch_windows", "20")]
        );
        return Trainer.Train(
            [recording.WithChannels(recording.Channels[..channels]).WithLabels(rename)],
            settings,
            Rules.None,
            new()
        );
    }

    private static List<float> Run(Stage stage, float[] inputs)
    {
        (float[] state, float[] output) = (new float[stage.StateSize], new float[stage.OutputSize]);
        List<float> outputs = [];
        foreach (var (call, input) in inputs.Chunk(stage.InputSize).Index())
        {
            stage.Step(input, output, state, call);
            outputs.AddRange(output);
        }

        return outputs;
    }
}
