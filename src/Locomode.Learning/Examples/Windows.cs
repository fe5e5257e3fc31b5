using Locomode.Data.Statistics;
using Locomode.Stages;

namespace Locomode.Learning.Examples;

/// <summary>
/// The windows that a <see cref="WindowStage"/> would give on the training runs, made when they are needed.
/// </summary>
internal sealed class Windows(TickRun[] runs, WindowStage stage)
{
    public TickRun[] Runs { get; } = runs;

    public WindowStage Stage { get; } = stage;

    /// <summary>The runs from this one on are given only to tell when training should stop.</summary>
    public int FirstValidationRun { get; init; } = int.MaxValue;

    /// <summary>For each run, the first that has the same ticks: itself, unless it is a repeat.</summary>
    public int[] Originals()
    {
        int[] originals = new int[Runs.Length];
        foreach (var alike in Runs.Index().GroupBy(run => (run.Item.Subject, run.Item.Ticks), run => run.Index))
        {
            foreach (int index in alike)
            {
                originals[index] = alike.First(other => Runs[other].Values.AsSpan().SequenceEqual(Runs[index].Values));
            }
        }

        return originals;
    }

    /// <summary>The windows whose last tick teaches a label, which is then their class.</summary>
    public List<Window> Labelled()
    {
        List<Window> windows = [];
        foreach (var (index, run) in Runs.Index())
        {
            foreach (var (label, start, end) in run.Episodes())
            {
                // An episode shorter than the hop still gets its one window.
                int first = Math.Min(end - 1, (start + Stage.Hop - 1) / Stage.Hop * Stage.Hop);
                for (int tick = first; tick < end; tick += Stage.Hop)
                {
                    windows.Add(new Window(index, tick, label, start));
                }
            }
        }

        return windows;
    }

    /// <summary>One window for each episode, which ends where that does.</summary>
    public List<Window> AtEpisodeEnds() =>
        [
            .. Runs.SelectMany(
                (run, index) => run.Episodes().Select(one => new Window(index, one.End - 1, one.Label, one.Start))
            ),
        ];

    /// <summary>
    /// At most about this many of the windows, at random, with each class in proportion and none left out.
    /// </summary>
    public static Window[] Sample(IReadOnlyList<Window> windows, int most, SeededRandom random) =>
        [
            .. windows
                .GroupBy(window => window.Class)
                .SelectMany(same =>
                    random.Shuffled(same).Take((int)Math.Ceiling((double)same.Count() * most / windows.Count))
                ),
        ];

    /// <summary>One step of a window; 0 is the oldest.</summary>
    public ReadOnlySpan<float> Step(Window window, int step) =>
        Runs[window.Run].Tick(Math.Max(0, window.LastTick - Stage.Length + 1 + step));

    public float[] Values(Window window)
    {
        float[] values = new float[Stage.OutputSize];
        for (int step = 0; step < Stage.Length; step++)
        {
            Step(window, step).CopyTo(values.AsSpan(step * Stage.InputSize));
        }

        return values;
    }
}

/// <summary>A place in the training runs, the class to learn there, and where its episode began.</summary>
internal readonly record struct Window(int Run, int LastTick, int Class, int EpisodeStart);
