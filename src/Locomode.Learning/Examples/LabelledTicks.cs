using Locomode.Data.Statistics;

namespace Locomode.Learning.Examples;

/// <summary>Draws from the ticks that have something to learn from, each as likely as any other.</summary>
internal sealed class LabelledTicks
{
    private readonly (TickRun Run, int Start, int End)[] _stretches;
    private readonly double[] _ticksUpTo;

    public LabelledTicks(IEnumerable<TickRun> runs)
    {
        _stretches = [.. runs.SelectMany(run => run.Teaching().Select(stretch => (run, stretch.Start, stretch.End)))];
        _ticksUpTo = [.. _stretches.Select(stretch => (double)(Count += stretch.End - stretch.Start))];
    }

    public int Count { get; private set; }

    public (TickRun Run, double Position) Draw(SeededRandom random)
    {
        var (run, start, end) = _stretches[~Array.BinarySearch(_ticksUpTo, random.Below(Count) + 0.5)];
        return (run, random.Between(start, end));
    }
}
