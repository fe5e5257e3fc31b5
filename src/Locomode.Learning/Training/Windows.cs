using Locomode.Data.Statistics;
using Locomode.Stages;

namespace Locomode.Learning.Training;

/// <summary>
/// The windows that a <see cref="WindowStage"/> would give on the training runs, made when they are needed.
/// </summary>
internal sealed class Windows(TickRun[] runs, WindowStage stage)
{
    public TickRun[] Runs { get; } = runs;

    public WindowStage Stage { get; } = stage;

    /// <summary>The windows whose last tick has a target, which is then their class.</summary>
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
