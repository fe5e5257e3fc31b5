using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Locomode.Data.Choices;
using Locomode.Data.Samples;
using Locomode.Live.Deciding;
using Locomode.Live.Sources;

namespace Locomode.Live;

/// <summary>
/// Reads a source on a thread of its own, decides on each sample, and raises a fault when samples stop.
/// </summary>
/// <param name="source">The samples.</param>
/// <param name="ensemble">The models.</param>
/// <param name="patience">How long a silence may last before a fault goes out, and then between further ones.</param>
internal sealed class LiveLoop(LiveSource source, Ensemble ensemble, TimeSpan patience)
{
    private readonly Lock _deciding = new();
    private SampleReader? _reader;
    private long _lastSampleAt;
    private long _lastOutputAt;
    private double _lastTimeS;
    private double _silencesS;
    private bool _ended;

    /// <summary>
    /// Given a time, the sample, which is empty in a silence, and the decisions. Calls never overlap.
    /// </summary>
    public delegate void Listener(double timeS, ReadOnlySpan<float> sample, ReadOnlySpan<FullDecision> decisions);

    /// <summary>Leaves time to notice a silence and send its fault within 250 ms.</summary>
    public static TimeSpan UsualPatience { get; } = TimeSpan.FromMilliseconds(200);

    /// <summary>The channels of the samples; empty until the first has come.</summary>
    public string[] Channels => _reader?.Channels ?? [];

    public IEnumerable<string> Warnings => _reader?.Warnings().Select(warning => warning.Text) ?? [];

    /// <summary>Returns when the source ends or the token is cancelled.</summary>
    public void Run(ReadOptions options, Listener listen, CancellationToken stop)
    {
        // A read cannot always be interrupted, so its thread is left behind when the loop is stopped.
        var reading = Task.Factory.StartNew(
            () => Read(options, listen),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (!reading.IsCompleted && !stop.WaitHandle.WaitOne(10))
        {
            lock (_deciding)
            {
                if (_lastSampleAt != 0 && Stopwatch.GetElapsedTime(_lastOutputAt) > patience && !reading.IsCompleted)
                {
                    _lastOutputAt = Stopwatch.GetTimestamp();
                    listen(
                        Math.Round(_lastTimeS + Stopwatch.GetElapsedTime(_lastSampleAt).TotalSeconds, 3),
                        [],
                        ensemble.Silence()
                    );
                }
            }
        }

        lock (_deciding)
        {
            _ended = true;
        }

        if (reading.Exception?.InnerException is { } failure && !stop.IsCancellationRequested)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private void Read(ReadOptions options, Listener listen)
    {
        using var reader = source.Open(options);
        ensemble.Expect(reader.Channels, reader.MendsMade());
        _reader = reader;
        while (source.Read(reader))
        {
            lock (_deciding)
            {
                if (_ended)
                {
                    return;
                }

                // Rows with no stamps would hide a silence from the recognisers, so their clock is moved on by it.
                if (reader.Timing.Clock is null && _lastOutputAt != _lastSampleAt)
                {
                    _silencesS += Math.Round(Stopwatch.GetElapsedTime(_lastSampleAt).TotalSeconds, 3);
                }

                _lastOutputAt = _lastSampleAt = Stopwatch.GetTimestamp();
                _lastTimeS = reader.TimeS + _silencesS;
                listen(_lastTimeS, reader.Values, ensemble.Step(_lastTimeS, reader.Values));
            }
        }
    }
}
