using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Stages;
using Locomode.Storage;

namespace Locomode.Learning.Examples;

/// <summary>An unbroken run of ticks: what the stages of a recogniser would be given, with the labels.</summary>
/// <param name="Subject">Whose it is.</param>
/// <param name="Values">[tick, channel], in the recording's units.</param>
/// <param name="Truths">One for each output, in the order of their list.</param>
internal sealed record TickRun(string Subject, float[] Values, TickTruth[] Truths)
{
    public const int Withheld = -2;

    /// <summary>A run with one column of labels.</summary>
    public TickRun(string subject, float[] values, int[] labels, int[] taughtLabels)
        : this(subject, values, [new LabelTruth(labels, taughtLabels)]) { }

    /// <summary>The leading labels, which are all that most methods learn.</summary>
    public int[] Labels => LabelsOf(0).Known;

    public int[] TaughtLabels => LabelsOf(0).Taught;

    /// <summary>The rows of the recording that gave its first and its last tick.</summary>
    public (int First, int Last) Rows { get; init; }

    public int Ticks => Labels.Length;

    public int Channels => Values.Length / Ticks;

    public LabelTruth LabelsOf(int output) => (LabelTruth)Truths[output];

    /// <summary>Whether there is any truth to learn on a tick.</summary>
    public bool Teaches(int tick)
    {
        foreach (var truth in Truths)
        {
            if (truth.Teaches(tick))
            {
                return true;
            }
        }

        return false;
    }

    public ReadOnlySpan<float> Tick(int tick) => Values.AsSpan(tick * Channels, Channels);

    /// <summary>The values at a position between two ticks, on the straight line from one to the next.</summary>
    public void Interpolate(double position, Span<float> values)
    {
        int before = (int)position;
        var first = Values.AsSpan(before * values.Length, values.Length);
        var second = Values.AsSpan(Math.Min(before + 1, Ticks - 1) * values.Length, values.Length);
        float share = (float)(position - before);
        for (int channel = 0; channel < values.Length; channel++)
        {
            values[channel] = first[channel] + (share * (second[channel] - first[channel]));
        }
    }

    /// <summary>The run as a <see cref="MeanPoolStage"/> passes it on.</summary>
    public TickRun Pooled(int hop)
    {
        var pool = new PipelineRunner(new Pipeline([new MeanPoolStage(Channels, hop)]));
        List<float> values = [];
        for (int tick = 0; tick < Ticks; tick++)
        {
            if (pool.Step(Tick(tick)))
            {
                values.AddRange(pool.Output);
            }
        }

        return new TickRun(Subject, [.. values], Kept(Labels), Kept(TaughtLabels));

        int[] Kept(int[] marks) => [.. marks.Where((_, tick) => tick % hop == 0)];
    }

    public float[] Block(int start, int end) => Values[(start * Channels)..(end * Channels)];

    /// <summary>These ticks, each as an array.</summary>
    public float[][] Points(int start, int end) => [.. Block(start, end).Chunk(Channels)];

    /// <summary>A recording as a model's stages are given it.</summary>
    public static List<TickRun> From(Recording recording, ModelParts parts) =>
        From(recording, parts.InputGuard(), parts.TickRateHz, parts.Outputs, parts.Intake());

    /// <summary>
    /// Passes a recording through the guard, any stages before the model clock, and that clock. Nothing is learned
    /// across a break.
    /// </summary>
    public static List<TickRun> From(
        Recording recording,
        GuardLimits limits,
        double tickRateHz,
        OutputList outputs,
        Pipeline? intakeStages = null
    )
    {
        var source = new TickSource(limits, intakeStages, tickRateHz);
        var truths = outputs.Select(output => recording.OnTicks(output, outputs)).ToList();
        List<TickRun> runs = [];
        List<float> values = [];
        List<int> rows = [];
        List<int> joins = [];
        source.Guard.Reset();
        for (int row = 0; row < recording.Rows; row++)
        {
            var verdict = source.Take(recording.TimesS[row], recording.Sample(row));
            if (verdict == Verdict.Restart)
            {
                Close();
            }

            if (verdict is Verdict.Rejoin or Verdict.Resume)
            {
                joins.Add(rows.Count);
            }

            while (verdict != Verdict.Distrust && source.Advance())
            {
                values.AddRange(source.Tick);
                rows.Add(row);
            }
        }

        Close();
        return runs;

        void Close()
        {
            if (rows.Count > 0)
            {
                var run = new TickRun(recording.Subject, [.. values], [.. truths.Select(truth => truth(rows))]);
                joins.ForEach(join => ForgetForecasts(run.Truths, outputs, join, tickRateHz));
                runs.Add(run with { Rows = (rows[0], rows[^1]) });
            }

            values.Clear();
            rows.Clear();
            joins.Clear();
        }
    }

    /// <summary>Keeps forecasts from being taught across a tick before which time is missing.</summary>
    public static void ForgetForecasts(TickTruth[] truths, OutputList outputs, int join, double tickRateHz)
    {
        foreach (var (truth, output) in truths.Zip(outputs))
        {
            truth.Forget(Math.Max(0, join - (int)Math.Ceiling(output.HorizonMs * tickRateHz / 1000))..join);
        }
    }

    /// <summary>The runs of one taught label, leaving out those without.</summary>
    public IEnumerable<(int Label, int Start, int End)> Episodes() =>
        Runs(tick => TaughtLabels[tick]).Where(run => run.Kind >= 0);

    /// <summary>The stretches that have something to learn.</summary>
    public IEnumerable<(int Start, int End)> Teaching() => Stretches(Teaches);

    /// <summary>The stretches that are not withheld, whatever their labels.</summary>
    public IEnumerable<(int Start, int End)> Usable() => Stretches(tick => TaughtLabels[tick] != Withheld);

    /// <summary>
    /// The stretches of ticks that pass a test, each as a run of its own with the leading labels.
    /// </summary>
    public IEnumerable<TickRun> Where(Func<int, bool> passes) =>
        Stretches(passes)
            .Select(run => new TickRun(
                Subject,
                Block(run.Start, run.End),
                Labels[run.Start..run.End],
                TaughtLabels[run.Start..run.End]
            ));

    private IEnumerable<(int Start, int End)> Stretches(Func<int, bool> passes) =>
        Runs(tick => passes(tick) ? 1 : 0).Where(run => run.Kind == 1).Select(run => (run.Start, run.End));

    private IEnumerable<(int Kind, int Start, int End)> Runs(Func<int, int> kindOf)
    {
        int start = 0;
        for (int tick = 1; tick <= Ticks; tick++)
        {
            if (tick == Ticks || kindOf(tick) != kindOf(start))
            {
                yield return (kindOf(start), start, tick);
                start = tick;
            }
        }
    }
}
