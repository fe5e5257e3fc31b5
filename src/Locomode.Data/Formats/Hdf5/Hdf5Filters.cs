using System.IO.Compression;
using Locomode.Data.Files;
using PureHDF.Filters;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>A way of packing chunks that is only read, and never unpacks to more than a chunk holds.</summary>
internal abstract class UnpackingFilter : IH5Filter
{
    // Filters that run after this one take their own few bytes off, such as a checksum.
    private const int Slack = 64;

    public abstract ushort FilterId { get; }

    public abstract string Name { get; }

    public Memory<byte> Filter(FilterInfo info)
    {
        byte[] chunk = new byte[info.ChunkSize + Slack];
        return chunk.AsMemory(0, Unpack(info.Buffer, chunk));
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

    /// <summary>Returns the length unpacked.</summary>
    protected abstract int Unpack(Memory<byte> packed, byte[] chunk);
}

/// <summary>In place of the library's own, which unpacks without limit and ignores the checksum.</summary>
internal sealed class BoundedDeflate : UnpackingFilter
{
    public override ushort FilterId => 1;

    public override string Name => "deflate";

    protected override int Unpack(Memory<byte> packed, byte[] chunk)
    {
        using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        int length = stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return length < chunk.Length ? length : throw Damage.Because("a chunk unpacks to more than its size");
    }
}

/// <summary>The packing that comes with h5py: runs of plain bytes, and copies of earlier output.</summary>
internal sealed class Lzf : UnpackingFilter
{
    public override ushort FilterId => 32_000;

    public override string Name => "lzf";

    protected override int Unpack(Memory<byte> packed, byte[] chunk)
    {
        var input = packed.Span;
        int written = 0;
        for (int at = 0; at < input.Length;)
        {
            int control = input[at++];
            if (control < 32)
            {
                input.Slice(at, control + 1).CopyTo(chunk.AsSpan(written));
                at += control + 1;
                written += control + 1;
                continue;
            }

            int length = 2 + (control >> 5) + (control >> 5 == 7 ? input[at++] : 0);
            int distance = 1 + ((control & 31) << 8) + input[at++];
            for (int end = written + length; written < end; written++)
            {
                chunk[written] = chunk[written - distance];
            }
        }

        return written;
    }
}
