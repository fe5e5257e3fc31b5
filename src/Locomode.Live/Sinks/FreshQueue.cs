using System.Diagnostics;

namespace Locomode.Live.Sinks;

/// <summary>
/// Stands between the recognisers and a reader that may be slow. Decisions wait here, not in the pipe, and those that
/// have waited too long are dropped: a controller must never act on what the wearer did seconds ago.
/// </summary>
internal sealed class FreshQueue
{
    // A pipe is given more only when its reader has nearly emptied it.
    private const int MostUnreadBytes = 512;

    private static readonly TimeSpan StaleAfter = TimeSpan.FromMilliseconds(100);

    private readonly Queue<(long Timestamp, double TimeS, FullDecision[] Decisions)> _waiting = new();
    private bool _ended;

    public long Dropped { get; private set; }

    public void Add(double timeS, ReadOnlySpan<FullDecision> decisions)
    {
        lock (_waiting)
        {
            _waiting.Enqueue((Stopwatch.GetTimestamp(), timeS, FullDecision.Copies(decisions)));
            DropStale();
            Monitor.Pulse(_waiting);
        }
    }

    public void End()
    {
        lock (_waiting)
        {
            _ended = true;
            Monitor.Pulse(_waiting);
        }
    }

    /// <summary>Passes decisions on until the queue has ended and is empty.</summary>
    /// <param name="sink">Where they go.</param>
    /// <param name="unreadBytes">How much of what was written the reader has yet to take.</param>
    public void Drain(DecisionSink sink, Func<int> unreadBytes)
    {
        while (true)
        {
            while (unreadBytes() > MostUnreadBytes && !Volatile.Read(ref _ended))
            {
                Thread.Sleep(1);
            }

            var batch = Take();
            if (batch.Length == 0)
            {
                return;
            }

            Array.ForEach(batch, row => sink.Write(row.TimeS, row.Decisions));
            sink.Flush();
        }
    }

    private (long Timestamp, double TimeS, FullDecision[] Decisions)[] Take()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0 && !_ended)
            {
                Monitor.Wait(_waiting);
            }

            var batch = _waiting.ToArray();
            _waiting.Clear();
            return batch;
        }
    }

    private void DropStale()
    {
        while (_waiting.Count > 1 && Stopwatch.GetElapsedTime(_waiting.Peek().Timestamp) > StaleAfter)
        {
            _waiting.Dequeue();
            Dropped++;
        }
    }
}
