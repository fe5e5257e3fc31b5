using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments.Splits;

namespace Locomode.Tests.Learning;

public class SplitTests : Scratch
{
    [Fact]
    public void Labels_with_one_episode_each_cannot_be_split_and_are_told_so()
    {
        var once = Lab.Unseen.Modes.Slice(0, 400) with
        {
            Labels = [.. Enumerable.Range(0, 400).Select(row => row < 200 ? "stand" : "level")],
        };
        Tool.Run("crossval", Save(once, "me/walk.csv"), "--split", "within", "--method", "lda")
            .Failed(1, "every episode of", "at least twice");
    }

    [Fact]
    public void The_ith_person_in_ordinal_order_is_in_fold_i_mod_n()
    {
        Recording[] recordings =
        [
            .. new[] { "b", "a10", "Z", "a2", "c" }.Select(name => Lab.Unseen.Modes with { Subject = name }),
        ];
        var folds = Protocol.Subject.Folds(recordings, 2, seed: 1);
        Assert.Equal(
            [
                ["Z", "a2", "c"],
                ["a10", "b"],
            ],
            folds.Select(fold => fold.Test.Subjects())
        );
        Assert.Equal(
            [
                ["a10", "b"],
                ["Z", "a2", "c"],
            ],
            folds.Select(fold => fold.Training.Subjects())
        );
        Assert.Equal(5, Protocol.Subject.Folds(recordings, null, seed: 1).Count);
    }

    [Theory]
    [InlineData("within", false)]
    [InlineData("pooled", false)]
    [InlineData("pooled", true)]
    [InlineData("windows", false)]
    [InlineData("segments", true)]
    [InlineData("segments-within", true)]
    public void Every_labelled_row_is_scored_once_and_never_by_a_model_that_had_its_label(string name, bool phases)
    {
        var recordings = Lab.Recordings(phases);
        var folds = Protocol.Find(name).Folds(recordings, 3, seed: 1);
        Assert.Equal(Rows(recordings).Order(), folds.SelectMany(fold => Rows(fold.Test)).Order());
        Assert.All(folds, fold => Assert.Empty(Rows(fold.Training).Intersect(Rows(fold.Test))));
        Assert.All(folds, fold => Assert.Equal(name.Contains("within") ? 1 : 3, fold.Training.Subjects().Length));

        var cuts = folds[0]
            .Test.SelectMany(one =>
                Enumerable
                    .Range(1, one.Rows - 1)
                    .Where(row =>
                        one.Included![row] != one.Included[row - 1]
                        && one.Labels[row] is not null
                        && one.Labels[row - 1] is not null
                    )
                    .Select(row => one.Labels[row] != one.Labels[row - 1] && (!phases || one.Labels[row] == "loading"))
            );
        Assert.Equal(name != "windows", cuts.All(atBoundary => atBoundary));

        static IEnumerable<(string, int)> Rows(Recording[] side) =>
            side.SelectMany(one =>
                Enumerable
                    .Range(0, one.Rows)
                    .Where(row => one.IncludedLabel(row) is not null)
                    .Select(row => (one.Name, row))
            );
    }

    [Fact]
    public void With_shuffled_windows_the_training_side_has_whole_episodes_but_no_scored_label()
    {
        var recordings = Lab.Recordings();
        var fold = Protocol.Windows.Folds(recordings, 3, seed: 1)[0];
        Recording[] spoiled =
        [
            .. fold.Test.Select(one =>
                one with
                {
                    Labels = [.. one.Labels.Select((label, row) => one.IsIncluded(row) ? "sit" : label)],
                    Included = null,
                }
            ),
        ];
        var again = Protocol.Windows.Folds(spoiled, 3, seed: 1)[0];
        Assert.Equal(fold.Training.Select(one => one.Labels), again.Training.Select(one => one.Labels));
        Assert.Equal(
            recordings.Select(one => one.Episodes().Count()),
            fold.Training.Select(one => one.Episodes().Count())
        );
    }

    [Theory]
    [InlineData("segments-within", 6)]
    [InlineData("segments-subject", 2)]
    public void Segments_can_be_split_within_a_person_or_by_person(string split, int models)
    {
        string lab = SaveAll(Lab.Recordings(phases: true), "lab");
        string[] quick = ["--set", "calibrate=false", "--set", "watch=false"];
        var scores = Tool.Run([
            "crossval",
            lab,
            "--split",
            split,
            "--folds",
            "2",
            "--method",
            "lda",
            "--json",
            .. quick,
        ]).Json;
        Assert.Equal(models, scores["folds"]!.AsArray().Count);
        Assert.InRange((double)scores["segment_accuracy"]!, 80, 100);
        Assert.Contains("overstate", (string)scores["warnings"]![0]!);
        Assert.DoesNotContain("a gap", scores["warnings"]!.ToJsonString());
    }

    [Theory]
    [InlineData("tcn", "steps=20")]
    [InlineData("chmm", "")]
    [InlineData("lreal", "epochs=1")]
    public void What_the_scored_side_is_labelled_does_not_reach_the_model(string method, string settings)
    {
        var recordings = Lab.Recordings();
        int[][] folds = Portions.Deal(recordings, 3, new SeededRandom(1));
        Recording[] spoiled =
        [
            .. recordings.Select(
                (one, index) =>
                    one with
                    {
                        Labels = [.. one.Labels.Select((l, row) => folds[index][row] == 0 ? "sit" : l)],
                    }
            ),
        ];
        Assert.Equal(Trained(recordings), Trained(spoiled));

        byte[] Trained(Recording[] all) =>
            Lab.Bytes(Lab.Train(Portions.SelectBlind(all, folds, fold => fold != 0), method, settings));
    }
}
