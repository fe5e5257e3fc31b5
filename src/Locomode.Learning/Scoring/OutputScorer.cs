using Locomode.Data.Recordings;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring;

/// <summary>
/// Scores what a model gives beside its first column of labels: the cycle, numbers, and modes by steps.
/// </summary>
internal static class OutputScorer
{
    public static void AddTo(Tally tally, Playback playback)
    {
        var parts = playback.Model.Parts;
        var recording = playback.Recording;
        Playback[] columns = [playback, .. parts.Outputs.Labels.Select((_, output) => playback.OfOutput(output))];
        var phases = Array.Find(columns, column => column.Output.IsPhases);
        float[]? cycle =
            parts.Outputs.Cycle is { Column.Length: > 0 } ? recording.Cycle?.Values
            : phases is not null ? Strides.Cycle(phases.Recording, phases.Output.FirstPhase!)
            : null;
        for (int row = 0; cycle is not null && row < recording.Rows; row++)
        {
            if (recording.IsIncluded(row) && !float.IsNaN(cycle[row]))
            {
                tally.Cycle.Count(
                    cycle[row],
                    Math.IEEERemainder(playback.Decisions[row].Cycle - cycle[row], 1),
                    cycle[row]
                );
            }
        }

        foreach (var (index, target) in parts.Outputs.Targets.Index())
        {
            var column = Array.Find(recording.Targets, one => one.Name == target.Name);
            tally.Targets[target.Name] = Errors(playback, index, column, cycle);
        }

        var modes = Array.Find(columns, column => column.Output.IsModes);
        if (modes is not null && phases is not null)
        {
            tally.StepEvent = parts.Outputs.StepEvent is { Length: > 0 } named ? named : phases.Output.FirstPhase;
            CountSteps(tally, modes, phases.Recording);
        }

        foreach (var column in columns.Skip(1))
        {
            tally.Outputs[column.Output.Name] = Scorer.ScoreLabels(column);
        }
    }

    private static ErrorTally Errors(Playback playback, int target, NumberColumn? truth, float[]? cycle)
    {
        var errors = new ErrorTally();
        for (int row = 0; truth is not null && row < playback.Recording.Rows; row++)
        {
            if (playback.Recording.IsIncluded(row) && !float.IsNaN(truth.Values[row]))
            {
                double error = (double)playback.Further[row].Targets[target] - truth.Values[row];
                errors.Count(truth.Values[row], error, cycle?[row] ?? float.NaN);
            }
        }

        return errors;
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
