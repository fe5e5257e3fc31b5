using System.Net.Sockets;
using Locomode.Data.Files;

namespace Locomode.Live.Sources;

/// <summary>
/// The bytes of a port or connection that may come and go. It waits for it to come back, and never ends.
/// </summary>
internal sealed class ReopeningStream(string name, Func<Stream> open, Action<string> note, CancellationToken stop)
    : ReadOnlyStream
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(200);

    private Stream? _current;
    private bool _insideLine;
    private bool _waiting;
    private bool _hasRead;
    private bool _skipsLine;

    /// <summary>
    /// Whether the sender talks on while no one listens. What then comes first is the tail of a line, and is dropped.
    /// </summary>
    public bool OpensMidLine { get; init; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (!stop.IsCancellationRequested)
        {
            int read = TryRead(buffer, offset, count);
            if (read > 0 && _skipsLine)
            {
                var bytes = buffer.AsSpan(offset, read);
                int end = bytes.IndexOfAny((byte)'\n', (byte)'\r');
                _skipsLine = end < 0;
                if (_skipsLine)
                {
                    continue;
                }

                bytes[end..].CopyTo(bytes);
                read -= end;
            }

            if (read > 0)
            {
                _hasRead = true;
                _insideLine = buffer[offset + read - 1] is not ((byte)'\n' or (byte)'\r');
                return read;
            }

            // A line that was cut off must not pass for whole, nor run on into the next.
            if (_insideLine && count > 1)
            {
                _insideLine = false;
                "?\n"u8.CopyTo(buffer.AsSpan(offset));
                return 2;
            }

            stop.WaitHandle.WaitOne(RetryAfter);
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        Drop();
        base.Dispose(disposing);
    }

    private int TryRead(byte[] buffer, int offset, int count)
    {
        string cause = "it was closed";
        try
        {
            if (_current is null)
            {
                _current = open();
                _waiting = false;
                _skipsLine = OpensMidLine && _hasRead;
                note($"reading {name}");
            }

            if (_current.Read(buffer, offset, count) is > 0 and int read)
            {
                return read;
            }
        }
        catch (Exception failure)
            when (failure
                    is IOException
                        or SocketException
                        or UnauthorizedAccessException
                        or InvalidOperationException
                        or OperationCanceledException
                        or ArgumentException
            )
        {
            cause = (failure.InnerException ?? failure).Message;
        }

        if (!_waiting && !stop.IsCancellationRequested)
        {
            note($"waiting for {name}: {cause}");
        }

        _waiting = true;
        Drop();
        return 0;
    }

    private void Drop()
    {
        try
        {
            _current?.Dispose();
        }
        catch (IOException)
        {
            // A port that has been unplugged cannot be closed in good order.
        }

        _current = null;
    }
}
