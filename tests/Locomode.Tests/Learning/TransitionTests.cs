using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;

namespace Locomode.Tests.Learning;

public class TransitionTests : Scratch
{
    [Fact]
    public void Each_score_follows_its_definition()
    {
        // The transition is rows 300 to 350. It is noticed on 30 of them, named rightly on 20, and reported on 20 more.
        var transitions = Score(
            Lab.Trained("lreal"),
            row => row < 360 ? "stand" : "level",
            row => row switch
            {
                >= 320 and < 330 => "stand>sit",
                >= 330 and < 370 => "stand>level",
                _ => null,
            }
        );
        var figures = transitions.Figures.ToDictionary(
            figure => figure.Key,
            figure => Math.Round(figure.Value!.Value, 2)
        );
        Assert.Equal((60, 60, 95), (figures["gate_recall"], figures["gate_precision"], figures["gate_accuracy"]));
        Assert.Equal((40, 66.67), (figures["transition_accuracy"], figures["kind_accuracy"]));
        Assert.Equal(
            (97.33, 98.67, 93.75),
            (figures["steady_accuracy"], figures["mode_accuracy"], figures["accuracy"])
        );
        Assert.Equal(10, transitions.Count("stand>level", "stand>sit"));
        Assert.Equal(
            [0, 100, 100, 0],
            new[] { 16, 17, 21, 22 }.Select(step => transitions.ReportedAroundChange[step].Percent)
        );
    }

    [Fact]
    public void The_lstms_one_class_reaches_to_both_sides_of_a_change()
    {
        var model = Lab.Trained("lstm", more: "transition_class=true");
        var transitions = Score(model, _ => "stand", row => row is >= 250 and < 300 ? "transition" : null);
        Assert.Equal(
            (100, 50, 100),
            (transitions.Support("transition"), transitions.Recall("transition"), transitions.Precision("transition"))
        );
    }

    [Fact]
    public void Lreal_takes_marked_spans_as_its_transitions_and_never_gives_one_as_a_mode()
    {
        var model = Lab.Train([.. Lab.Recordings().Select(Marked)], "lreal");
        var walk = Marked(Lab.Unseen.Modes);
        Assert.Equal(model.Labels.Where(label => label.Contains('>')).Order(), model.Transitions.Order());
        Assert.DoesNotContain(Lab.Decide(model, walk), decision => decision.Label.Contains('>'));

        string[] call = ["evaluate", Save(model), Save(walk, "ann/walk.csv")];
        var scores = Tool.Run([.. call, "--json"]).Json;
        var transitions = scores["transitions"]!;
        Assert.Equal(
            walk.Labels.Count(label => label == "stand>level"),
            (int)transitions["labels"]!["stand>level"]!["samples"]!
        );
        Assert.Equal((double)scores["accuracy"]!, (double)transitions["accuracy"]!);
        Assert.InRange((double)transitions["gate_recall"]!, 30, 100);
        Assert.InRange((double)transitions["kind_accuracy"]!, 60, 100);
        Assert.Contains("Steady against transition", Tool.Run(call).Output);
    }

    [Fact]
    public void A_model_that_reports_no_transitions_has_no_such_scores() =>
        Assert.Null(Lab.Score(Lab.Trained("lda"), Lab.Unseen.Modes).Tally.Transitions);

    // Each change is marked from 0.1 s before it to 0.5 s after.
    private static Recording Marked(Recording recording)
    {
        string?[] labels = [.. recording.Labels];
        Episode[] episodes = [.. recording.Episodes()];
        foreach (var (old, next) in episodes.Zip(episodes.Skip(1)))
        {
            labels.AsSpan(next.Start - 10, 60).Fill($"{old.Label}>{next.Label}");
        }

        return recording with { Labels = labels };
    }

    // The truth is 3 s of standing and 5 s of level walking, at 100 Hz.
    private static TransitionTally Score(Model model, Func<int, string> label, Func<int, string?> transition)
    {
        var rows = Enumerable.Range(0, 800).ToList();
        var recording = Lab.Unseen.Modes.Slice(0, 800) with
        {
            Labels = [.. rows.Select(row => row < 300 ? "stand" : "level")],
        };
        Decision[] decisions =
        [
            .. rows.Select(row => new Decision { Label = label(row), Transition = transition(row) }),
        ];
        return TransitionScorer.Score(new Playback(model, recording, decisions, []))!;
    }
}
