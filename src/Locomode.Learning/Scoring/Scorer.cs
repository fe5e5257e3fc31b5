using Locomode.Data.Recordings;

namespace Locomode.Learning.Scoring;

/// <summary>Compares one recording's decisions with its labels, as docs/scores.md defines.</summary>
internal sealed class Scorer
{
    /// <summary>Stamps are rounded, so a sample exactly 1 s away must not fall either side by chance.</summary>
    public const double SlackS = 1e-5;

    private const double NearS = 1;
    private const double ShortestModeRunS = 0.1;

    private readonly Playback _playback;
    private readonly Recording _recording;
    private readonly Decision[] _decisions;
    private readonly Episode[] _episodes;
    private readonly Tally _tally = new();

    private Scorer(Playback playback)
    {
        _playback = playback;
        _recording = playback.Recording;
        _decisions = playback.Decisions;
        _episodes = [.. _recording.Episodes()];
        _tally.HasPhases = playback.Output.IsPhases;
    }

    public static Tally Score(Playback playback)
    {
        var tally = ScoreLabels(TransitionScorer.AsLabelled(playback));
        tally.Transitions = TransitionScorer.Score(playback);
        OutputScorer.AddTo(tally, playback);
        return tally;
    }

    /// <summary>Only the column of labels that the playback is of.</summary>
    public static Tally ScoreLabels(Playback playback)
    {
        var scorer = new Scorer(playback);
        if (playback.Output.Labels.Length > 1)
        {
            scorer.CountSamples();
            scorer.FollowChanges();
            scorer.TimeCostlyErrors();
        }
        else
        {
            scorer.CountReasons();
        }

        return scorer._tally;
    }

    /// <summary>The rows from so long before a row up to, and not including, so long after it.</summary>
    public static (int First, int End) Near(Recording recording, int row, double reachS)
    {
        double[] timesS = recording.TimesS;
        int first = row;
        while (!recording.BreaksBefore(first) && timesS[row] - timesS[first - 1] < reachS + SlackS)
        {
            first--;
        }

        int end = row + 1;
        while (end < recording.Rows && !recording.BreaksBefore(end) && timesS[end] - timesS[row] < reachS - SlackS)
        {
            end++;
        }

        return (first, end);
    }

    // With no labels nothing is wrong, but the reasons still tell how much of the input was judged.
    private void CountReasons()
    {
        foreach (var (_, decision) in _decisions.Index().Where(row => _recording.IncludedLabel(row.Index) is not null))
        {
            _tally.ByReason[(int)decision.Reason] += Hits.One(right: true);
        }
    }

    private void CountSamples()
    {
        var (unsteady, nearTransition) = MarkChanges();
        var labels = _playback.Output.Labels;
        RocCurve[] curves = [.. labels.Select(_tally.Curve)];

        // A transition is reported by another part of the model, so the decoder's chance for it means nothing.
        int rankable = _playback.Probabilities is [] ? 0 : labels.Length;
        int[] ranked =
        [
            .. Enumerable.Range(0, rankable).Where(label => !_playback.Transitions.Contains(labels[label])),
        ];
        foreach (var episode in _episodes.Where(episode => episode.Label is not null))
        {
            long[] decided = new long[labels.Length];
            int truth = Array.IndexOf(labels, episode.Label);
            for (int row = episode.Start; row < episode.End; row++)
            {
                if (_recording.IncludedLabel(row) is null)
                {
                    continue;
                }

                decided[_decisions[row].LabelIndex]++;
                CountSample(row, _decisions[row].LabelIndex == truth, !unsteady[row], nearTransition[row]);
                foreach (int label in ranked)
                {
                    curves[label].Count(_playback.Probabilities[(row * curves.Length) + label], label == truth);
                }
            }

            foreach (var (label, samples) in decided.Index().Where(count => count.Item > 0))
            {
                _tally.Count(episode.Label!, labels[label], samples);
            }
        }
    }

    private void CountSample(int row, bool right, bool steady, bool nearTransition)
    {
        var decision = _decisions[row];
        var hit = Hits.One(right);
        _tally.ByReason[(int)decision.Reason] += hit;
        if (decision.Reason <= DecisionReason.LowConfidence && !float.IsNaN(decision.Confidence))
        {
            int bin = Math.Min((int)(decision.Confidence * Tally.ConfidenceBins), Tally.ConfidenceBins - 1);
            _tally.ByConfidence[bin] += hit;
            _tally.ConfidenceSums[bin] += decision.Confidence;
        }

        if (nearTransition)
        {
            _tally.NearTransition += hit;
        }

        // Phases never hold steady: a second with no change of phase is a pause or a flaw in the labels.
        if (steady && !_tally.HasPhases)
        {
            _tally.Steady += hit;
            _tally.SteadyS += _recording.PeriodS;
            _tally.FalseSwitches += !right && decision.LabelIndex != _decisions[row - 1].LabelIndex ? 1 : 0;
        }
    }

    private void TimeCostlyErrors()
    {
        string[] labels = _playback.Output.Labels;
        foreach (var (truth, decision, cost) in _playback.Output.CostlyErrors())
        {
            int longest = 0;
            for (int row = 0, rows = 0; row < _recording.Rows; row++)
            {
                bool errs = _recording.IncludedLabel(row) == labels[truth] && _decisions[row].LabelIndex == decision;
                rows =
                    !errs ? 0
                    : _recording.BreaksBefore(row) ? 1
                    : rows + 1;
                longest = Math.Max(longest, rows);
            }

            _tally.Costly[(labels[truth], labels[decision])] = (cost, longest * _recording.PeriodS);
        }
    }

    private (bool[] Unsteady, bool[] NearTransition) MarkChanges()
    {
        bool[] unsteady = new bool[_recording.Rows];
        bool[] nearTransition = new bool[_recording.Rows];
        foreach (var (index, episode) in _episodes.Index())
        {
            var (first, end) = Near(_recording, episode.Start, NearS);
            unsteady.AsSpan(first..end).Fill(true);
            if (IsChangeBetweenLabels(index))
            {
                nearTransition.AsSpan(first..end).Fill(true);
            }
        }

        return (unsteady, nearTransition);
    }

    private bool IsChangeBetweenLabels(int episode) =>
        !_recording.BreaksBefore(_episodes[episode].Start)
        && _episodes[episode].Label is not null
        && _episodes[episode - 1].Label is not null;

    private void FollowChanges()
    {
        Episode[] runs =
        [
            .. (_recording with { Labels = [.. _decisions.Select(decision => decision.Label)] }).Episodes(),
        ];
        int firstRun = 0;
        foreach (int index in Enumerable.Range(0, _episodes.Length).Where(IsChangeBetweenLabels))
        {
            var old = _episodes[index - 1];
            var next = _episodes[index];
            while (runs[firstRun].End <= next.Start)
            {
                firstRun++;
            }

            if (_recording.IncludedLabel(next.Start) is not null)
            {
                _tally.Changes.Add(Follow(old, next, runs.AsSpan(firstRun)));
            }
        }
    }

    private LabelChange Follow(Episode old, Episode next, ReadOnlySpan<Episode> runs)
    {
        double changeS = _recording.TimesS[next.Start];
        double? delayS = null;
        double? latencyS = null;
        for (int index = 0; index < runs.Length && runs[index].Start < next.End; index++)
        {
            var run = runs[index];
            if (run.Label != next.Label)
            {
                continue;
            }

            if (run.Start > old.Start && (_tally.HasPhases || IsLongEnough(run.Start, run.End)))
            {
                delayS ??= Math.Max(-NearS, _recording.TimesS[run.Start] - changeS);
            }

            int start = Math.Max(run.Start, next.Start);
            if (IsLongEnough(start, Math.Min(run.End, next.End)))
            {
                latencyS ??= _recording.TimesS[start] - changeS + ShortestModeRunS;
            }
        }

        return new LabelChange(old.Label!, next.Label!, delayS, latencyS);
    }

    private bool IsLongEnough(int start, int end) =>
        _recording.TimesS[end - 1] - _recording.TimesS[start] + _recording.PeriodS > ShortestModeRunS - SlackS;
}
