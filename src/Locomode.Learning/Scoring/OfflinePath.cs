using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Kernels;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring;

/// <summary>Decisions that look ahead, from the same scores as the live ones. No device can make them.</summary>
internal sealed class OfflinePath
{
    private readonly DecoderTables _tables;
    private readonly List<int> _rows = [];
    private readonly List<float[]> _scores = [];
    private readonly List<DecisionReason> _inputReasons = [];

    public OfflinePath(Model model, Recording recording)
    {
        _tables = model.Parts.Outputs.Leading.Decoder;
        Live = Playback.Of(model, recording, (row, recognizer) =>
        {
            _inputReasons.Add(recognizer.InputReason);
            if (recognizer.Scored)
            {
                _rows.Add(row);
                _scores.Add([.. recognizer.Scores.ToArray().Select(score => score * _tables.ScoreWeight)]);
            }
        });
    }

    public Playback Live { get; }

    /// <summary>The most probable sequence of labels over the whole recording, within the rules.</summary>
    public FullDecision[] BestPath()
    {
        var decisions = (Decision[])Live.Decisions.Clone();
        if (_rows.Count == 0)
        {
            return [.. decisions.Select((decision, row) => new FullDecision(decision, [.. Live.CellsAt(row)]))];
        }

        var best = new FullDecision[decisions.Length];
        var probabilities = Live.Outputs.CellsOf(0);
        var (path, chances) = HiddenPath.Decode(_scores, _tables);
        var cycle = new CycleTracker(_tables);
        cycle.Reset();
        bool isTimed = Live.Output.IsPhases && Live.Outputs.Cycle is not { IsLearned: true };
        int score = 0;
        for (int row = 0; row < decisions.Length; row++)
        {
            score += score + 1 < _rows.Count && _rows[score + 1] <= row ? 1 : 0;
            int label = _tables.StateLabels[path[score]];
            float confidence = _tables.Confidence(chances[score], label);

            // Looking ahead gives no grounds to judge what the live recogniser had none for.
            var objection = decisions[row].Status == DecisionStatus.Fault ? decisions[row].Reason : _inputReasons[row];
            bool low = objection == DecisionReason.None && confidence < _tables.UnsureBelow;
            var reason = low ? DecisionReason.LowConfidence : objection;
            decisions[row] = decisions[row] with
            {
                Label = Live.Output.Labels[label],
                LabelIndex = label,
                Confidence = objection == DecisionReason.None ? confidence : 0,
                Status = reason.Status(),
                Reason = reason,
                Cycle = isTimed ? cycle.Step(Live.Recording.TimesS[row], label) : decisions[row].Cycle,
            };
            best[row] = new FullDecision(decisions[row], [.. Live.CellsAt(row)]);
            Decoder.WriteProbabilities(
                chances[score],
                label,
                decisions[row].Confidence,
                best[row].Cells.AsSpan(probabilities)
            );
        }

        return best;
    }

    /// <summary>
    /// One decision for each true episode, as papers that are handed cut segments make them: the label whose own
    /// states explain the episode's scores best, or the one that its single vector of features is given.
    /// </summary>
    public (Playback Playback, Hits Segments) BySegment()
    {
        var decisions = (Decision[])Live.Decisions.Clone();
        float[] probabilities = (float[])Live.Probabilities.Clone();
        int labels = Live.Output.Labels.Length;
        Hits segments = default;
        var features = SegmentFeatures.Of(Live.Model!);
        foreach (var episode in Live.Recording.Episodes().Where(e => Live.Recording.IncludedLabel(e.Start) is not null))
        {
            float[] fits = features is { WereLearnedFrom: true }
                ? FeatureFits(features, episode)
                : SegmentFits(episode);
            int best = fits.Length == 0 ? decisions[episode.End - 1].LabelIndex : Softmax.IndexOfHighest(fits);
            segments += Hits.One(Live.Output.Labels[best] == episode.Label);

            // The cut before a segment is no fault of the recording's.
            if (Live.Faults[episode.Start].Kind == FaultKind.Gap)
            {
                Live.Faults[episode.Start] = default;
            }

            for (int row = episode.Start; row < episode.End; row++)
            {
                decisions[row] = new Decision
                {
                    Label = Live.Output.Labels[best],
                    LabelIndex = best,
                    Confidence = fits.ElementAtOrDefault(best),
                };
                fits.CopyTo(probabilities, row * labels);
            }
        }

        return (Live with { Decisions = decisions, Probabilities = probabilities }, segments);
    }

    private float[] FeatureFits(SegmentFeatures features, Episode episode)
    {
        if (features.Of(Live.Recording, episode) is not { } vector)
        {
            return [];
        }

        float[] fits = features.Classify(vector);
        Softmax.Apply(fits, fits);
        return fits;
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
                .Range(0, Live.Output.Labels.Length)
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
