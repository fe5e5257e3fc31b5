using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>
/// Makes up new walkers for a phase model. A crop is moved towards another stride, or away from it, at the same point
/// of the same phase; so its labels hold, and it differs from the recorded walkers as they do from one another.
/// </summary>
internal sealed class StrideBlending
{
    // Moving away reaches walkers who lie outside those recorded, as an impaired one does.
    private const double FurthestAway = 0.6;
    private const double FurthestTowards = 0.4;

    private readonly Dictionary<TickRun, Phase?[]> _phaseOfTick = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, Phase[]> _byLabel;
    private readonly Dictionary<(string Subject, int Label), Phase[]> _bySubject;

    public StrideBlending(TickRun[] runs)
    {
        List<Phase> whole = [];
        foreach (var run in runs)
        {
            var phases = _phaseOfTick[run] = new Phase?[run.Ticks];
            foreach (var (label, start, end) in run.Episodes())
            {
                var phase = new Phase(run, label, start, end);
                Array.Fill(phases, phase, start, end - start);
                if (phase.IsWhole)
                {
                    whole.Add(phase);
                }
            }
        }

        _byLabel = whole.GroupBy(phase => phase.Label).ToDictionary(same => same.Key, same => same.ToArray());
        _bySubject = whole
            .GroupBy(phase => (phase.Run.Subject, phase.Label))
            .ToDictionary(same => same.Key, same => same.ToArray());
    }

    /// <summary>Blends the values of a crop, whose rows were taken from these positions in the run.</summary>
    public void Apply(TickRun run, double[] positions, Matrix values, SeededRandom random)
    {
        float share = (float)random.Between(-FurthestAway, FurthestTowards);
        var phases = _phaseOfTick[run];
        Span<float> theirs = stackalloc float[values.Columns];
        Phase? own = null;
        Phase? other = null;
        for (int tick = 0; tick < positions.Length; tick++)
        {
            if (phases[(int)Math.Round(positions[tick])] is not { } phase)
            {
                continue;
            }

            other = phase == own ? other! : Following(other, phase.Label, random) ?? phase;
            own = phase;
            other.Run.Interpolate(SamePoint(positions[tick], own, other), theirs);
            var row = values.Row(tick);
            for (int channel = 0; channel < row.Length; channel++)
            {
                row[channel] += share * (theirs[channel] - row[channel]);
            }
        }
    }

    private static double SamePoint(double position, Phase own, Phase other)
    {
        // A phase that the recording cuts off is lined up by the end that it has.
        double length = own.IsWhole ? own.Ticks : Math.Max(own.Ticks, other.Ticks);
        double done = own.HasStart ? (position + 0.5 - own.Start) / length : 1 - ((own.End - position - 0.5) / length);
        return Math.Clamp(other.Start - 0.5 + (done * other.Ticks), 0, other.Run.Ticks - 1);
    }

    // The other walker's next phase if it is the one wanted; else any such of theirs; else anyone's.
    private Phase? Following(Phase? last, int label, SeededRandom random)
    {
        if (
            last is not null
            && _phaseOfTick[last.Run].ElementAtOrDefault(last.End) is { IsWhole: true } next
            && next.Label == label
        )
        {
            return next;
        }

        var theirs = last is null ? null : _bySubject.GetValueOrDefault((last.Run.Subject, label));
        var choices = theirs ?? _byLabel.GetValueOrDefault(label);
        return choices?[random.Below(choices.Length)];
    }

    private sealed class Phase(TickRun run, int label, int start, int end)
    {
        public TickRun Run => run;

        public int Label => label;

        public int Start => start;

        public int End => end;

        public int Ticks => end - start;

        public bool HasStart { get; } = start > 0 && run.TaughtLabels[start - 1] >= 0;

        public bool IsWhole => HasStart && end < run.Ticks && run.TaughtLabels[end] >= 0;
    }
}
