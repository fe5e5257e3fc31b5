using System.Text;
using Locomode.Data.Files;

namespace Locomode.Live.Sources;

/// <summary>Notes what a source has sent since its last sample, to tell unreadable lines from a silence.</summary>
internal sealed class OverheardStream(Stream source) : ReadOnlyStream
{
    // More than a header or a torn line comes to, in more time than a reader takes to start.
    private const int LeastLines = 3;
    private const int LeastBytes = 2000;
    private const long LeastMs = 700;
    private const long RecentMs = 3000;

    private readonly Lock _noting = new();
    private readonly byte[] _last = new byte[200];
    private int _lastLength;
    private (long Lines, long Bytes, long FirstMs, long LastMs) _unread;

    /// <summary>A piece of it, if much has lately come and none of it was a sample.</summary>
    public string? Unreadable
    {
        get
        {
            lock (_noting)
            {
                long nowMs = Environment.TickCount64;
                bool isMuch = _unread.Lines >= LeastLines || _unread.Bytes >= LeastBytes;
                return isMuch && nowMs - _unread.FirstMs > LeastMs && nowMs - _unread.LastMs < RecentMs
                    ? Excerpt.Of(
                        Encoding.Latin1.GetString(_last, 0, _lastLength).Split('\n').MaxBy(line => line.Length)!
                    )
                    : null;
            }
        }
    }

    public void NoteSample()
    {
        lock (_noting)
        {
            _unread = default;
        }
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var bytes = buffer.AsSpan(offset, source.Read(buffer, offset, count));
        lock (_noting)
        {
            _lastLength = Math.Min(bytes.Length, _last.Length);
            bytes[^_lastLength..].CopyTo(_last);
            _unread.LastMs = Environment.TickCount64;
            _unread.FirstMs = _unread.Bytes == 0 ? _unread.LastMs : _unread.FirstMs;
            _unread.Lines += bytes.Count((byte)'\n');
            _unread.Bytes += bytes.Length;
        }

        return bytes.Length;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }
}
