using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>Parquet's two ways of packing integers. They are read one by one, so no count takes memory.</summary>
internal static class PackedIntegers
{
    /// <summary>Runs of one value, by turns with groups of eight values in so many bits each.</summary>
    public static IEnumerable<long> Runs(ArraySegment<byte> bytes, int bits)
    {
        var page = bits <= 32 ? StreamFields.Over(bytes) : throw Senseless();
        while (page.Left() > 0)
        {
            long head = page.Unsigned();
            long count = head >>> 1 <= int.MaxValue ? head >>> 1 : throw Senseless();
            if ((head & 1) == 0)
            {
                long value = At(page.Take((bits + 7) / 8), 0, bits);
                for (long index = 0; index < count; index++)
                {
                    yield return value;
                }

                continue;
            }

            // Some writers do not fill the last group.
            var groups = page.Take(Math.Min(count * bits, page.Left()));
            for (long index = 0; index < 8 * count; index++)
            {
                yield return At(groups, index, bits);
            }
        }
    }

    /// <summary>
    /// The first value, then blocks of steps: each has its least step, and small blocks of what each step adds to it.
    /// </summary>
    /// <param name="page">It is left after the last value.</param>
    /// <param name="most">How many values the page has room for.</param>
    public static IEnumerable<long> Steps(MemoryStream page, long most)
    {
        long inBlock = page.Unsigned();
        long smallBlocks = page.Unsigned();
        long left = page.Unsigned();
        long value = page.Signed();
        if (smallBlocks <= 0 || inBlock < smallBlocks || inBlock > int.MaxValue || left < 0 || left > most)
        {
            throw Senseless();
        }

        if (left-- > 0)
        {
            yield return value;
        }

        long inSmallBlock = inBlock / smallBlocks;
        while (left > 0)
        {
            long least = page.Signed();
            var widths = page.Take(smallBlocks);
            for (int small = 0; small < widths.Count && left > 0; small++)
            {
                int bits = widths[small] <= 64 ? widths[small] : throw Senseless();
                var steps = page.Take(Math.Min(inSmallBlock * bits / 8, page.Left()));
                for (long index = 0; index < inSmallBlock && left > 0; index++, left--)
                {
                    value += least + At(steps, index, bits);
                    yield return value;
                }
            }
        }
    }

    /// <summary>One of the values that lie in so many bits each, the lowest first.</summary>
    public static long At(ReadOnlySpan<byte> bytes, long index, int bits)
    {
        long first = index * bits;
        long end = (first + bits + 7) / 8;
        if (end > bytes.Length)
        {
            throw Damage.Because("a page has fewer values than it says");
        }

        UInt128 around = 0;
        for (long at = end - 1; at >= first / 8; at--)
        {
            around = (around << 8) | bytes[(int)at];
        }

        return (long)(ulong)((around >> (int)(first % 8)) & ((UInt128.One << bits) - 1));
    }

    private static Exception Senseless() => Damage.Because("a page's integers have no sensible size");
}
