using Locomode.Data.Statistics;
using Locomode.Learning.Fitting;
using Locomode.Learning.Scoring;

namespace Locomode.Tests.Learning;

/// <summary>Scores worked out by hand. A run is a label and its rows at 100 Hz.</summary>
public class ScoreTests
{
    [Fact]
    public void Each_score_follows_its_definition()
    {
        var scores = Score(
            Lab.Modes,
            [(null, 50), ("level", 450), ("sit", 500)],
            [("level", 200), ("stand", 10), ("level", 320), ("sit", 470)]
        );
        Assert.Equal(100.0 * 910 / 950, scores.Accuracy!.Value, 1e-9);
        Assert.Equal(((2.0 * 440 / (450 + 470)) + (2.0 * 470 / (500 + 470))) * 50, scores.MacroF1!.Value, 1e-9);

        // Steady are rows 150 to 400 and 600 to 1000; near the transition, 400 to 600.
        Assert.Equal(new Hits(640, 650), scores.Tally.Steady);
        Assert.Equal(new Hits(170, 200), scores.Tally.NearTransition);
        Assert.Equal(60 / 6.5, scores.FalseSwitchesPerMin!.Value, 1e-6);
        Assert.Equal(300, scores.DelayMs!.Value, 1e-6);
        Assert.Equal(400, scores.LatencyMs("sit")!.Value, 1e-6);
        Assert.Equal(0, scores.MissedTransitions);
        Assert.Equal((0, null), (scores.Precision("stand"), scores.Recall("stand")));
        Assert.Null(scores.EventErrorMs(null));
        Assert.Null(scores.CycleRmse);
    }

    [Theory]
    [InlineData(480, 400, -200.0)]
    [InlineData(100, 800, -1000.0)]
    [InlineData(520, 10, 200.0)]
    [InlineData(520, 9, null)]
    [InlineData(400, 100, null)]
    [InlineData(0, 900, null)]
    public void A_delay_needs_a_run_that_starts_after_the_old_label_overlaps_the_new_and_lasts(
        int start,
        int rows,
        double? delayMs
    )
    {
        var scores = Score(
            Lab.Modes,
            [("level", 500), ("sit", 500)],
            [("level", start), ("sit", rows), ("level", 1000 - start - rows)]
        );
        Assert.Equal(delayMs, scores.DelayMs is double measured ? Math.Round(measured, 6) : null);
        Assert.Equal(delayMs is null ? 100 : 0, scores.MissedTransitions);
    }

    [Fact]
    public void Phase_scores_take_short_runs_and_a_circular_error()
    {
        var scores = Score(
            Lab.Phases,
            [("swing", 20), ("loading", 60), ("swing", 40), ("loading", 20)],
            [("swing", 22), ("loading", 54), ("swing", 49), ("loading", 1), ("swing", 14)],
            cycle: row => (row + 80 - 3) % 100 / 100f
        );
        Assert.Equal(40, scores.EventErrorMs(null)!.Value, 1e-6);
        Assert.Equal(35, scores.EventErrorMs("loading")!.Value, 1e-6);
        Assert.Equal(3, scores.CycleRmse!.Value, 1e-4);
    }

    [Fact]
    public void Phases_have_no_steady_scores_even_where_one_is_labelled_for_seconds()
    {
        var scores = Score(
            Lab.Phases,
            [("swing", 40), ("loading", 220), ("swing", 40)],
            [("swing", 40), ("loading", 110), ("swing", 5), ("loading", 105), ("swing", 40)]
        );
        Assert.Null(scores.FalseSwitchesPerMin);
        Assert.Null(scores.Tally.Steady.Percent);
        Assert.Equal(100.0 * 295 / 300, scores.Accuracy!.Value, 1e-9);
    }

    [Fact]
    public void With_nothing_labelled_every_score_is_null() =>
        Assert.All(Score(Lab.Modes, [(null, 300)], [("sit", 300)]).Figures, figure => Assert.Null(figure.Value));

    [Fact]
    public void Platt_scaling_recovers_a_known_line()
    {
        var random = new SeededRandom(1);
        var outcomes = Enumerable
            .Range(0, 50_000)
            .Select(_ => random.Between(0, 20))
            .Select(logOdds => (logOdds, random.Chance(1 / (1 + Math.Exp(0.5 - (0.3 * logOdds))))));
        var (slope, offset) = LogisticFit.Of([.. outcomes]);
        Assert.Equal(0.3, slope, 0.015);
        Assert.Equal(-0.5, offset, 0.06);
    }

    private static Scores Score(
        Model model,
        (string? Label, int Rows)[] truth,
        (string Label, int Rows)[] decided,
        Func<int, float>? cycle = null
    )
    {
        string?[] labels = [.. truth.SelectMany(run => Enumerable.Repeat(run.Label, run.Rows))];
        Decision[] decisions =
        [
            .. decided
                .SelectMany(run => Enumerable.Repeat(run.Label, run.Rows))
                .Select(
                    (label, row) =>
                        new Decision
                        {
                            Label = label,
                            LabelIndex = model.Labels.ToList().IndexOf(label),
                            Cycle = cycle?.Invoke(row) ?? 0,
                        }
                ),
        ];
        var recording = Lab.Unseen.Modes.Slice(0, labels.Length) with { Labels = labels };
        return new Scores(
            Scorer.Score(new Playback(model, recording, decisions, new float[labels.Length * model.Labels.Count]))
        );
    }
}
