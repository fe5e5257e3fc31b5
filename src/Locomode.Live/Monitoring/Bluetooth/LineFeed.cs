using System.Text;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Mending;
using Locomode.Data.Samples;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// Hands lines to the reader that a serial port has. That reader waits for its input, so it has a thread of its own,
/// which runs only while <see cref="Read"/> waits for it.
/// </summary>
internal sealed class LineFeed : IDisposable
{
    private readonly Handover _lines = new();
    private readonly List<(double Stamp, float[] Values)> _samples = [];

    public LineFeed(ReadPlan plan)
    {
        new Thread(() => ReadAll(plan)) { IsBackground = true }.Start();
        _lines.WaitUntilRead();
    }

    public string[] Channels { get; private set; } = [];

    public MendsMade Mended { get; private set; } = MendsMade.None;

    public bool CountsSeconds { get; private set; }

    /// <summary>Whether the columns have names of their own, or the user's.</summary>
    public bool HasNames { get; private set; }

    /// <summary>Why no more will be read.</summary>
    public string? Failure { get; private set; }

    /// <param name="line">Without its end. Each letter stands for a byte, which the reader decodes.</param>
    public (double Stamp, float[] Values)[] Read(string line)
    {
        _samples.Clear();
        _lines.Give(Encoding.Latin1.GetBytes($"{line}\n"));
        return [.. _samples];
    }

    public void Dispose() => _lines.Dispose();

    private void ReadAll(ReadPlan plan)
    {
        try
        {
            // The rate only lets rows with no stamps be counted; their true rate is found from when they arrive.
            var needs = plan.Needs with { CountingRateHz = 100 };
            using var reader = SampleReader.OpenLive(_lines, "its lines", plan with { Needs = needs });
            Mended = reader.MendsMade();
            Channels = reader.Channels;
            CountsSeconds = reader.Timing.RateHz is null;
            HasNames = reader.Table.Layout.HasHeader;
            while (reader.Read())
            {
                _samples.Add((reader.TimeS, reader.Values.ToArray()));
            }
        }
        catch (InputException failure)
        {
            Failure = failure.Message;
        }
        finally
        {
            _lines.Finish();
        }
    }

    // A stream whose writer and reader take turns.
    private sealed class Handover : ReadOnlyStream
    {
        private readonly object _turn = new();
        private ReadOnlyMemory<byte> _unread;
        private bool _wantsMore;
        private bool _ended;
        private bool _finished;

        public void Give(byte[] bytes)
        {
            lock (_turn)
            {
                _unread = bytes;
                _wantsMore = false;
                Monitor.PulseAll(_turn);
            }

            WaitUntilRead();
        }

        public void WaitUntilRead()
        {
            lock (_turn)
            {
                while (!_wantsMore && !_finished)
                {
                    Monitor.Wait(_turn);
                }
            }
        }

        public void Finish()
        {
            lock (_turn)
            {
                _finished = true;
                Monitor.PulseAll(_turn);
            }
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            lock (_turn)
            {
                while (_unread.IsEmpty && !_ended)
                {
                    _wantsMore = true;
                    Monitor.PulseAll(_turn);
                    Monitor.Wait(_turn);
                }

                int count = Math.Min(buffer.Length, _unread.Length);
                _unread.Span[..count].CopyTo(buffer);
                _unread = _unread[count..];
                return count;
            }
        }

        protected override void Dispose(bool disposing)
        {
            lock (_turn)
            {
                _ended = true;
                Monitor.PulseAll(_turn);
            }

            base.Dispose(disposing);
        }
    }
}
