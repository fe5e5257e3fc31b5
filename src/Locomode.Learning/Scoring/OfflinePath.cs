using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Kernels;

namespace Locomode.Learning.Scoring;

/// <summary>Decisions that look ahead, from the same scores as the live ones. No device can make them.</summary>
internal sealed class OfflinePath
{
    private readonly DecoderTables _tables;
    private readonly Playback _live;
    private readonly List<int> _rows = [];
    private readonly List<float[]> _scores = [];

    public OfflinePath(Model model, Recording recording)
    {
        _tables = model.Parts.Decoder;
        _live = Playback.Of(model, recording, (row, recognizer) =>
        {
            if (recognizer.Scored)
            {
                _rows.Add(row);
                _scores.Add([.. recognizer.Scores.ToArray().Select(score => score * _tables.ScoreWeight)]);
            }
        });
    }

    /// <summary>The most probable sequence of labels over the whole recording, within the rules.</summary>
    public Decision[] BestPath()
    {
        var decisions = (Decision[])_live.Decisions.Clone();
        if (_rows.Count == 0)
        {
            return decisions;
        }

        var (path, chances) = HiddenPath.Decode(_scores, _tables);
        var cycle = new CycleTracker(_tables);
        cycle.Reset();
        int score = 0;
        for (int row = 0; row < decisions.Length; row++)
        {
            score += score + 1 < _rows.Count && _rows[score + 1] <= row ? 1 : 0;
            int label = _tables.StateLabels[path[score]];
            bool fault = decisions[row].Status == DecisionStatus.Fault;
            float confidence = fault ? 0 : _tables.Confidence(chances[score], label);
            decisions[row] = decisions[row] with
            {
                Label = _live.Model.Labels[label],
                LabelIndex = label,
                Confidence = confidence,
                Status =
                    fault ? DecisionStatus.Fault
                    : confidence < _tables.UnsureBelow ? DecisionStatus.Unsure
                    : DecisionStatus.Ok,
                Cycle = cycle.Step(_live.Recording.TimesS[row], label),
            };
        }

        return decisions;
    }

    /// <summary>
    /// One decision for each true episode, as papers that are handed cut segments make them: the label whose own
    /// states explain the episode's scores best.
    /// </summary>
    public (Playback Playback, Hits Segments) BySegment()
    {
        var decisions = (Decision[])_live.Decisions.Clone();
        float[] probabilities = (float[])_live.Probabilities.Clone();
        int labels = _live.Model.Labels.Count;
        Hits segments = default;
        foreach (var episode in _live.Recording.Episodes().Where(e => _live.Recording.Target(e.Start) is not null))
        {
            float[] fits = SegmentFits(episode);
            int best = fits.Length == 0 ? decisions[episode.End - 1].LabelIndex : Softmax.IndexOfHighest(fits);
            segments += Hits.One(_live.Model.Labels[best] == episode.Label);
            for (int row = episode.Start; row < episode.End; row++)
            {
                decisions[row] = new Decision
                {
                    Label = _live.Model.Labels[best],
                    LabelIndex = best,
                    Confidence = fits.ElementAtOrDefault(best),
                };
                fits.CopyTo(probabilities, row * labels);
            }
        }

        return (_live with { Decisions = decisions, Probabilities = probabilities }, segments);
    }

    // The probability of each label for an episode; empty if no score fell within it.
    private float[] SegmentFits(Episode episode)
    {
        int first = FirstScoreFrom(episode.Start);
        int count = FirstScoreFrom(episode.End) - first;
        if (count == 0)
        {
            return [];
        }

        var scores = _scores.GetRange(first, count);
        float[] fits =
        [
            .. Enumerable
                .Range(0, _live.Model.Labels.Count)
                .Select(label => (float)(HiddenPath.BestWithin(label, scores, _tables) / count)),
        ];
        Softmax.Apply(fits, fits);
        return fits;
    }

    private int FirstScoreFrom(int row) =>
        _rows.BinarySearch(row) switch
        {
            < 0 and var missing => ~missing,
            var found => found,
        };
}
