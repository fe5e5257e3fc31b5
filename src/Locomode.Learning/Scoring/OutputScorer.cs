using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring;

/// <summary>
/// Scores what a model gives beside its leading labels: the cycle, numbers, and modes by steps.
/// </summary>
internal static class OutputScorer
{
    public static void AddTo(Tally tally, Playback playback)
    {
        var outputs = playback.Outputs;
        float[]? cycle = outputs.Cycle is null ? null : playback.Recording.TruthOf(outputs.Cycle, outputs);
        foreach (var output in outputs.Skip(1))
        {
            switch (output)
            {
                case LabelOutput labels:
                    tally.Outputs[labels.Name] = Scorer.ScoreLabels(playback.Of(labels));
                    break;
                case CycleOutput:
                    CountCycle(tally.Cycle, playback, cycle!);
                    break;
                case NumberOutput target:
                    tally.Targets[target.Name] = Errors(playback, target, cycle);
                    break;
                default:
                    throw new NotSupportedException($"{output.GetType().Name} has no scores.");
            }
        }

        if (outputs is { Modes: { } modes, Phases: { } phases })
        {
            tally.StepEvent = phases.StepEvent is [_, ..] named ? named : phases.FirstPhase;
            CountSteps(tally, playback.Of(modes), playback.Of(phases).Recording);
        }
    }

    private static IEnumerable<int> ScoredRows(Recording recording, float[] truth) =>
        Enumerable.Range(0, recording.Rows).Where(row => recording.IsIncluded(row) && !float.IsNaN(truth[row]));

    private static void CountCycle(ErrorTally errors, Playback playback, float[] cycle)
    {
        foreach (int row in ScoredRows(playback.Recording, cycle))
        {
            errors.Count(cycle[row], Math.IEEERemainder(playback.Decisions[row].Cycle - cycle[row], 1), cycle[row]);
        }
    }

    private static ErrorTally Errors(Playback playback, NumberOutput target, float[]? cycle)
    {
        var errors = new ErrorTally();
        float[] truth = playback.Recording.TruthOf(target);
        float[] estimates = playback.ColumnOf(target, 0);
        float[] lows = playback.ColumnOf(target, 1);
        float[] highs = playback.ColumnOf(target, 2);
        float[] naive = Baseline(playback, target);
        foreach (int row in ScoredRows(playback.Recording, truth))
        {
            errors.CountBaseline((double)naive[row] - truth[row]);
            if (target.HasBand)
            {
                errors.CountBand(truth[row], lows[row], highs[row]);
            }

            errors.Count(truth[row], (double)estimates[row] - truth[row], cycle?[row] ?? float.NaN);
        }

        return errors;
    }

    // The training mean, or for a forecast of a channel the last value that it had.
    private static float[] Baseline(Playback playback, NumberOutput target)
    {
        var recording = playback.Recording;
        var asGiven = playback.Model?.Parts.InputOutputs() ?? playback.Outputs;
        float last = target.Mean * ((NumberOutput)asGiven[playback.Outputs.IndexOf(target)]).Factor;
        float[] naive = new float[recording.Rows];
        for (int row = 0; row < naive.Length; row++)
        {
            bool hasPresent =
                target.Channel >= 0 && (playback.Faults is [] || playback.Faults[row].Channel != target.Channel);
            last = hasPresent && recording.Sample(row)[target.Channel] is var now && float.IsFinite(now) ? now : last;
            naive[row] = last;
        }

        return naive;
    }

    // A step is transitional if its true mode is not that of the step before.
    private static void CountSteps(Tally tally, Playback modes, Recording phases)
    {
        string? before = null;
        string? lastPhase = null;
        foreach (var phase in phases.Episodes())
        {
            bool broken = phases.BreaksBefore(phase.Start);
            before = broken ? null : before;
            if (phase.Label == tally.StepEvent && lastPhase is not null && !broken)
            {
                string? truth = modes.Recording.Labels[phase.Start];
                var hit =
                    truth is null || !phases.IsIncluded(phase.Start)
                        ? default
                        : Hits.One(modes.Decisions[phase.Start].Label == truth);
                if (before is not null && before != truth)
                {
                    tally.TransitionalSteps += hit;
                }
                else
                {
                    tally.SteadySteps += hit;
                }

                before = truth;
            }

            lastPhase = phase.Label;
        }
    }
}
