using System.Net.Sockets;
using Locomode.Data.Files;

namespace Locomode.Live.Sources;

/// <summary>UDP datagrams as text. Each ends a line, whether or not it says so.</summary>
internal sealed class DatagramStream(Socket socket) : ReadOnlyStream
{
    private readonly byte[] _datagram = new byte[1 << 16];
    private int _start;
    private int _end;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_start == _end)
        {
            _start = 0;
            _end = socket.Receive(_datagram.AsSpan(..^1));
            _datagram[_end++] = (byte)'\n';
        }

        count = Math.Min(count, _end - _start);
        Array.Copy(_datagram, _start, buffer, offset, count);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        socket.Dispose();
        base.Dispose(disposing);
    }
}
