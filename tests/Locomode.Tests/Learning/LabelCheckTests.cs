using Locomode.Checks;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Tcn;
using Locomode.Learning.Scoring;

namespace Locomode.Tests.Learning;

public class LabelCheckTests : Scratch
{
    [Fact]
    public void Sound_labels_get_no_finding() => Assert.Empty(Findings(one => one.Labels));

    [Fact]
    public void Late_labels_are_found_with_their_shift()
    {
        var finding = Assert.Single(Findings(one => LabelMending.Shifted(one, 0.15)));

        Assert.Matches("about 1[456]0 ms late", finding.Text);
        Assert.Matches("label_shift_ms: -1[456]0", Assert.Single(finding.Mends));
        Assert.Equal(Lab.Recordings(phases: true)[0].Name, Assert.Single(finding.Recordings).Name);
    }

    [Fact]
    public void Labels_on_a_drifting_clock_are_found_and_personalize_refuses_them()
    {
        Assert.Equal(FindingKind.UnrelatedLabels, Assert.Single(Findings(Drifting)).Kind);

        string wearer = Save(Lab.Newcomer.Phases with { Labels = Drifting(Lab.Newcomer.Phases) }, "new/walk.csv");
        Tool.Run("personalize", Save(Lab.Phases), wearer, "--out", At("own.model"))
            .Failed(1, "do not follow the signals");
        Assert.False(File.Exists(At("own.model")));
    }

    [Fact]
    public void A_channel_that_alone_gives_the_label_is_named()
    {
        var random = new SeededRandom(1);
        string[] labels = [.. Lab.Recordings().IncludedLabels()];
        var leaking = Lab.Recordings()
            .Select(one =>
                one.Changed(
                    (row, channel, value) =>
                        channel == 7 ? Array.IndexOf(labels, one.Labels[row]) + (float)random.Normal(0.1) : value
                )
            );

        Assert.Contains(
            "the channel load alone gives the label",
            Assert.Single(new LabelChecks([.. leaking]).Findings([])).Text
        );
    }

    [Fact]
    public void Only_clips_are_spliced_and_said_to_hold_no_changes()
    {
        Recording[] clips =
        [
            .. Lab.Recordings()
                .SelectMany(one => one.Episodes().Select(episode => one.Slice(episode.Start, episode.End))),
        ];
        var data = TrainingSet.For(Lab.Modes, clips);
        float[] scale = data.Standardize().Scale;

        var spliced = Splicing.For(data, scale)!.Draw(data.Runs[1], 1000, new SeededRandom(1))!;

        Assert.True(spliced.Ticks >= 1000 && spliced.Episodes().Count() > 1);
        Assert.Null(Splicing.For(TrainingSet.For(Lab.Modes, Lab.Recordings()), scale));
        Assert.Contains("no changes", LabelChecks.NoChanges(clips));
        Assert.Null(LabelChecks.NoChanges(Lab.Recordings()));
    }

    private static string?[] Drifting(Recording recording) =>
        [.. recording.Labels.Select((_, row) => recording.Labels[(int)(0.9 * row)])];

    // With the first recording's labels changed.
    private static Finding[] Findings(Func<Recording, string?[]> change)
    {
        var recordings = Lab.Recordings(phases: true);
        recordings[0] = recordings[0] with { Labels = change(recordings[0]) };
        var checks = new LabelChecks(recordings);
        Array.ForEach(recordings, one => checks.See(Playback.Of(Lab.Phases, one)));
        return checks.Findings([]);
    }
}
