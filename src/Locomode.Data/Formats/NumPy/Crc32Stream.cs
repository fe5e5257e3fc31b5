using Locomode.Data.Files;

namespace Locomode.Data.Formats.NumPy;

/// <summary>Sums what is read through it as a zip archive does. .NET does not check an entry's sum itself.</summary>
internal sealed class Crc32Stream(Stream inner) : ReadOnlyStream
{
    private readonly System.IO.Hashing.Crc32 _sum = new();

    public long BytesRead { get; private set; }

    public uint Crc => _sum.GetCurrentHashAsUInt32();

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int read = inner.Read(buffer);
        _sum.Append(buffer[..read]);
        BytesRead += read;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
