using System.Runtime.CompilerServices;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// A file for a library that follows the file's own addresses. Where those lead in a circle or
/// past the end, it stops the library before that hangs or overflows the stack.
/// </summary>
internal sealed class WatchedStream(Stream file) : ReadOnlyStream
{
    private readonly long _length = file.Length;
    private long _bytesLeft;

    public override bool CanSeek => true;

    public override long Length => _length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value >= 0 && value <= _length ? value : throw new EndOfStreamException();
    }

    /// <summary>Starts a piece of work, which may read the file a few times over and no more.</summary>
    public void Renew() => _bytesLeft = (4 * _length) + (1 << 20);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        _bytesLeft -= buffer.Length + 1;
        if (_bytesLeft < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Damage.Circle();
        }

        int read = file.Read(buffer);
        return read > 0 || buffer.IsEmpty ? read : throw new EndOfStreamException();
    }

    public override int ReadByte()
    {
        Span<byte> one = stackalloc byte[1];
        ReadExactly(one);
        return one[0];
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.End ? _length : Position);
}
