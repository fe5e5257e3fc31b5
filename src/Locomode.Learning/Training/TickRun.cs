using Locomode.Data;
using Locomode.Guarding;

namespace Locomode.Learning.Training;

/// <summary>An unbroken run of ticks: what the stages of a recogniser would be given, with the labels.</summary>
/// <param name="Subject">Whose it is.</param>
/// <param name="Values">[tick, channel], in the recording's units.</param>
/// <param name="Labels">The index of each tick's label, or -1 where it has none.</param>
/// <param name="Targets">The same, but -1 also where a split keeps the label from training.</param>
internal sealed record TickRun(string Subject, float[] Values, int[] Labels, int[] Targets)
{
    public int Ticks => Labels.Length;

    public int Channels => Values.Length / Ticks;

    public ReadOnlySpan<float> Tick(int tick) => Values.AsSpan(tick * Channels, Channels);

    /// <summary>These ticks, each as an array.</summary>
    public float[][] Points(int start, int end) => [.. Values[(start * Channels)..(end * Channels)].Chunk(Channels)];

    /// <summary>Passes a recording through the guard and the model clock. Nothing is learned across a break.</summary>
    public static List<TickRun> From(Recording recording, GuardLimits limits, double tickRateHz, string[] labels)
    {
        var guard = new Guard(limits);
        var clock = new ModelClock(recording.Channels.Length, tickRateHz);
        var indexes = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        List<TickRun> runs = [];
        List<float> values = [];
        List<int> tickLabels = [];
        List<int> targets = [];
        guard.Reset();
        for (int row = 0; row < recording.Rows; row++)
        {
            double timeS = recording.TimesS[row];
            var verdict = guard.Check(timeS, recording.Sample(row));
            if (verdict == Verdict.Distrust)
            {
                continue;
            }

            if (verdict == Verdict.Restart)
            {
                Close();
            }

            if (verdict == Verdict.Continue)
            {
                clock.Push(timeS, guard.Sample);
            }
            else
            {
                clock.Start(timeS, guard.Sample);
            }

            while (clock.Advance())
            {
                values.AddRange(clock.Tick);
                tickLabels.Add(recording.Labels[row] is string label ? indexes.GetValueOrDefault(label, -1) : -1);
                targets.Add(recording.Target(row) is null ? -1 : tickLabels[^1]);
            }
        }

        Close();
        return runs;

        void Close()
        {
            if (targets.Count > 0)
            {
                runs.Add(new TickRun(recording.Subject, [.. values], [.. tickLabels], [.. targets]));
            }

            values.Clear();
            tickLabels.Clear();
            targets.Clear();
        }
    }

    /// <summary>The runs of one target, leaving out those without.</summary>
    public IEnumerable<(int Label, int Start, int End)> Episodes()
    {
        int start = 0;
        for (int tick = 1; tick <= Ticks; tick++)
        {
            if (tick == Ticks || Targets[tick] != Targets[start])
            {
                if (Targets[start] >= 0)
                {
                    yield return (Targets[start], start, tick);
                }

                start = tick;
            }
        }
    }
}
