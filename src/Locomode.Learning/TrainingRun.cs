using System.Runtime.ExceptionServices;

namespace Locomode.Learning;

/// <summary>What a piece of training runs under. Of these, only the seed and the effort affect its result.</summary>
internal sealed record TrainingRun
{
    public int Seed { get; init; } = 1;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The share of its usual work that a method should do. It is below 1 for a calibration.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Told the share of the work that is done.</summary>
    public Action<double> Report { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told what was chosen for the user, where nothing is wrong.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>A run whose progress fills this stretch of this one's.</summary>
    public TrainingRun Part(double from, double to) =>
        this with
        {
            Report = done => Report(double.Lerp(from, to, done)),
        };

    public TrainingRun PartOf(int index, int count) => Part((double)index / count, (index + 1.0) / count);

    public int Scaled(int work) => Math.Max(1, (int)Math.Round(work * Effort));

    /// <summary>Does independent pieces of work on the run's threads, and gives their results in order.</summary>
    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        ForEach(count, piece => results[piece] = work(piece));
        return results;
    }

    /// <summary>Does independent pieces of work on the run's threads.</summary>
    public void ForEach(int count, Action<int> work)
    {
        int next = -1;
        try
        {
            // Each thread takes the next piece, since Parallel's growing chunks leave one idle on a few uneven pieces.
            Parallel.For(0, Math.Min(Threads, count), _ =>
            {
                int piece;
                while ((piece = Interlocked.Increment(ref next)) < count)
                {
                    work(piece);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
