using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring;

/// <summary>Scores the transitions that a model reports against those that it was meant to learn.</summary>
internal static class TransitionScorer
{
    /// <summary>Null for a model that reports none.</summary>
    public static TransitionTally? Score(Playback playback)
    {
        if (playback.Transitions is [])
        {
            return null;
        }

        var recording = playback.Recording;
        var (truths, changes) = IsMarked(playback) ? Marked(playback) : AroundChanges(playback);
        var tally = new TransitionTally();
        foreach (
            var (row, decision) in playback
                .Decisions.Index()
                .Where(row => recording.IncludedLabel(row.Index) is not null)
        )
        {
            tally.Add(truths[row] ?? TransitionTally.Steady, decision.Transition ?? TransitionTally.Steady, 1);
            if (truths[row] is null)
            {
                bool right = decision.Label == recording.Labels[row];
                tally.SteadyLabels += Hits.One(right);
                tally.SteadyAnswers += Hits.One(right && decision.Transition is null);
            }
        }

        changes.ForEach(change => CountAround(change, playback, tally));
        return tally;
    }

    /// <summary>
    /// Where the labels mark transitions that the model has learned, its answer is the transition if it reports one and
    /// otherwise the mode, as in Shen et al. (2024).
    /// </summary>
    public static Playback AsLabelled(Playback playback)
    {
        string[] labels = playback.Output.Labels;
        return playback.Transitions.Any(labels.Contains) && IsMarked(playback)
            ? playback with
            {
                Decisions = [.. playback.Decisions.Select(Answer)],
            }
            : playback;

        Decision Answer(Decision decision) =>
            Array.IndexOf(labels, decision.Transition) is >= 0 and int index
                ? decision with
                {
                    Label = labels[index],
                    LabelIndex = index,
                }
                : decision;
    }

    // The class of Sherratt (2022) is one for all changes, and reaches to both sides of each.
    private static bool HasOneClass(Playback playback) =>
        !playback.Transitions[0].Contains('>', StringComparison.Ordinal);

    private static bool IsMarked(Playback playback) =>
        !HasOneClass(playback) && playback.Recording.Labels.Distinct().Any(label => IsMark(label, playback));

    private static bool IsMark(string? label, Playback playback) =>
        label is not null && TransitionName.Ends(label, playback.Output.Labels) is not null;

    private static (string?[] Truths, List<int> Changes) Marked(Playback playback)
    {
        string?[] truths = new string?[playback.Recording.Rows];
        List<int> changes = [];
        foreach (var episode in playback.Recording.Episodes().Where(episode => IsMark(episode.Label, playback)))
        {
            truths.AsSpan(episode.Start..episode.End).Fill(episode.Label);
            changes.Add(episode.Start);
        }

        return (truths, changes);
    }

    private static (string?[] Truths, List<int> Changes) AroundChanges(Playback playback)
    {
        var recording = playback.Recording;
        string reachMs = playback.Model?.Parts.Provenance.Settings.GetValueOrDefault("transition_ms") ?? "";
        double reachS = (Names.AsNumber(reachMs) ?? 500) / 1000;
        bool hasOneClass = HasOneClass(playback);
        string?[] truths = new string?[recording.Rows];
        List<int> changes = [];
        Episode[] episodes = [.. recording.Episodes()];
        foreach (var (old, next) in episodes.Zip(episodes.Skip(1)))
        {
            if (old.Label is null || next.Label is null || recording.BreaksBefore(next.Start))
            {
                continue;
            }

            changes.Add(next.Start);
            var (first, end) = Scorer.Near(recording, next.Start, reachS);
            if (hasOneClass)
            {
                truths.AsSpan(first..end).Fill(playback.Transitions[0]);
            }
            else
            {
                end = Math.Min(end, next.Start + (next.Rows / 3));
                truths.AsSpan(next.Start..end).Fill(TransitionName.Of(old.Label, next.Label));
            }
        }

        return (truths, changes);
    }

    private static void CountAround(int change, Playback playback, TransitionTally tally)
    {
        var recording = playback.Recording;
        var (first, end) = Scorer.Near(recording, change, TransitionTally.Steps * TransitionTally.StepMs / 1000.0);
        foreach (int row in Enumerable.Range(first, end - first).Where(row => recording.IncludedLabel(row) is not null))
        {
            double afterMs = 1000 * (recording.TimesS[row] - recording.TimesS[change] + Scorer.SlackS);
            int step = (int)Math.Floor(afterMs / TransitionTally.StepMs) + TransitionTally.Steps;
            step = Math.Clamp(step, 0, tally.ReportedAroundChange.Length - 1);
            tally.ReportedAroundChange[step] += Hits.One(playback.Decisions[row].Transition is not null);
        }
    }
}
