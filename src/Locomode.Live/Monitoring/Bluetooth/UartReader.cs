using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Mending;
using Locomode.Data.Samples;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// Lines of text over the Nordic UART service, read as those of a serial port are. That reader waits for its input, so
/// it has a thread of its own, which runs only while <see cref="Read"/> waits for it.
/// </summary>
internal sealed class UartReader : IPacketReader
{
    private const int LongestLine = 1 << 16;

    private readonly Handover _lines = new();
    private readonly List<byte> _unfinished = [];
    private readonly List<(double Stamp, float[] Values)> _samples = [];
    private string? _failure;

    public UartReader(ReadPlan plan)
    {
        new Thread(() => ReadAll(plan)) { IsBackground = true }.Start();
        _lines.WaitUntilRead();
    }

    public string[] Channels { get; private set; } = [];

    public MendsMade Mended { get; private set; } = MendsMade.None;

    public bool CountsSeconds { get; private set; }

    public List<(double Stamp, float[] Values)> Read(byte[] packet)
    {
        _unfinished.AddRange(packet);
        int whole = _unfinished.FindLastIndex(one => one is (byte)'\n' or (byte)'\r') + 1;
        if (whole == 0 && _unfinished.Count > LongestLine)
        {
            _unfinished.Clear();
            throw new InputException("it sends no line ends. Print each sample as one line of text.");
        }

        _samples.Clear();
        if (whole > 0 && _failure is null)
        {
            _lines.Give([.. _unfinished[..whole]]);
        }

        _unfinished.RemoveRange(0, whole);
        return _failure is null ? [.. _samples] : throw new InputException(_failure);
    }

    public void Interrupt() => _unfinished.Clear();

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
            while (reader.Read())
            {
                _samples.Add((reader.TimeS, reader.Values.ToArray()));
            }
        }
        catch (InputException failure)
        {
            _failure = failure.Message;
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
