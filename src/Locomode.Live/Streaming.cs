using Locomode.Data.Choices;
using Locomode.Live.Deciding;
using Locomode.Live.Sinks;
using Locomode.Live.Sources;

namespace Locomode.Live;

/// <summary>From a source through the models to a sink.</summary>
internal sealed record Streaming(
    LiveSource Source,
    Ensemble Ensemble,
    DecisionSink Sink,
    ReadOptions Options,
    Action<string> Warn
)
{
    /// <summary>
    /// As a filter: one decision for each row, none dropped and none added, each sent before any waiting.
    /// </summary>
    public void RowForRow()
    {
        using var reader = Source.Open(Ensemble.ForReading(Options), Sink.Flush);
        Ensemble.Expect(reader.Channels, reader.MendsMade());
        Sink.Begin();
        while (Source.Read(reader))
        {
            Sink.Write(reader.TimeS, Ensemble.Step(reader.TimeS, reader.Values));
        }

        reader.Warnings().ToList().ForEach(warning => Warn(warning.Text));
    }

    /// <summary>In real time: a silence raises faults, and a slow reader gets the newest decisions only.</summary>
    public void InRealTime(TimeSpan patience, Func<int> unreadBytes, CancellationToken stop)
    {
        var queue = new FreshQueue();
        var loop = new LiveLoop(Source, Ensemble, patience);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var writing = Task.Factory.StartNew(
            Write,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            loop.Run(Ensemble.ForReading(Options), (timeS, _, decisions) => queue.Add(timeS, decisions), ending.Token);
        }
        finally
        {
            queue.End();
            writing.GetAwaiter().GetResult();
        }

        loop.Warnings.ToList().ForEach(Warn);
        if (queue.Dropped > 0)
        {
            Warn($"{queue.Dropped} decisions were dropped, because their reader was too slow");
        }

        void Write()
        {
            try
            {
                queue.Drain(Sink, unreadBytes);
            }
            finally
            {
                ending.Cancel();
            }
        }
    }
}
