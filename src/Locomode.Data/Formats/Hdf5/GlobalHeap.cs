using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Checks the heaps that hold text of any length. The library allocates whatever sizes they state.</summary>
internal static class GlobalHeap
{
    // The heap and each object in it start with eight bytes about themselves, then eight of size.
    private const int HeadBytes = 16;

    /// <summary>If the bytes just read are a heap's mark, checks the heap and goes back to where it was.</summary>
    public static void CheckAfter(ReadOnlySpan<byte> mark, Stream file)
    {
        if (!mark.SequenceEqual("GCOL"u8))
        {
            return;
        }

        long start = file.Position - mark.Length;
        long end = start + Size(file, start, file.Length - start).Bytes;
        for (long at = start + HeadBytes; at + HeadBytes <= end;)
        {
            var (isFree, bytes) = Size(file, at, end - at);
            at = isFree ? end : at + HeadBytes + ((bytes + 7) & ~7);
        }

        file.Position = start + mark.Length;
    }

    // Object number 0 is the free space at the end.
    private static (bool IsFree, long Bytes) Size(Stream file, long at, long most)
    {
        Span<byte> head = stackalloc byte[HeadBytes];
        file.Position = at;
        file.ReadExactly(head);

        // Some files keep sizes in four bytes, and pad them to eight.
        ulong bytes = BitConverter.ToUInt32(head[8..]);
        bool isFree = head is [0, 0, ..];
        return isFree || bytes <= (ulong)most ? (isFree, (long)bytes) : throw Damage.Because("a text is too long");
    }
}
