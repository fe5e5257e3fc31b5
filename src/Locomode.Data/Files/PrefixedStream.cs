namespace Locomode.Data.Files;

/// <summary>Puts back bytes that were read to see what a stream holds.</summary>
internal sealed class PrefixedStream(byte[] prefix, Stream rest) : ReadOnlyStream
{
    private readonly MemoryStream _prefix = new(prefix);

    public override int Read(byte[] buffer, int offset, int count) =>
        (_prefix.Position < _prefix.Length ? _prefix : rest).Read(buffer, offset, count);

    protected override void Dispose(bool disposing)
    {
        _prefix.Dispose();
        rest.Dispose();
        base.Dispose(disposing);
    }
}
