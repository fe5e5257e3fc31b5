using ZstdSharp;

namespace Locomode.Data.Files;

/// <summary>The Zstandard codec, in a class of its own so that its library loads only when it is needed.</summary>
internal static class Zstandard
{
    /// <summary>Returns the length of what it has written. It throws if that would not fit.</summary>
    public static int Decompress(ReadOnlySpan<byte> compressed, Span<byte> plain)
    {
        using var zstandard = new Decompressor();
        return zstandard.Unwrap(compressed, plain);
    }
}
