using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Fitting.Personalizing;

/// <summary>Labels a recording by a model's own offline decisions, where it is confident of them.</summary>
internal static class SelfLabels
{
    private const float LeastConfidence = 0.8f;

    // No one walks in a mode for less. A shorter episode is the model's mistake, and would be taught back to it.
    private const double ShortestModeS = 1;

    public static Recording For(Recording recording, Model model)
    {
        var decisions = Array.ConvertAll(new OfflinePath(model, recording).BestPath(), full => full.Main);
        var labelled = recording with { Labels = [.. decisions.Select(decision => decision.Label)], Included = null };
        foreach (var episode in labelled.Episodes().ToList())
        {
            bool tooShort = !model.IsPhaseModel && episode.Rows * recording.PeriodS < ShortestModeS;
            for (int row = episode.Start; row < episode.End; row++)
            {
                labelled.Labels[row] = tooShort || decisions[row].Confidence < LeastConfidence ? null : episode.Label;
            }
        }

        return labelled;
    }
}
