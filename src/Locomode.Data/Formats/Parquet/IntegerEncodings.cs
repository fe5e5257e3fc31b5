using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>Parquet's two encodings of integers. They are read one by one, so no count takes memory.</summary>
internal static class IntegerEncodings
{
    /// <summary>Runs of one value, by turns with groups of eight values in so many bits each.</summary>
    public static IEnumerable<long> RleBitPackedHybrid(ArraySegment<byte> bytes, int bits)
    {
        var page = bits <= 32 ? StreamFields.Over(bytes) : throw Senseless();
        while (page.Left() > 0)
        {
            long header = page.Varint();
            long count = header >>> 1 <= int.MaxValue ? header >>> 1 : throw Senseless();
            if ((header & 1) == 0)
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
    /// The first value, then blocks: each has its least delta, and miniblocks of what each delta adds to that.
    /// </summary>
    /// <param name="page">It is left after the last value.</param>
    /// <param name="most">How many values the page has room for.</param>
    public static IEnumerable<long> DeltaBinaryPacked(MemoryStream page, long most)
    {
        long inBlock = page.Varint();
        long miniblocks = page.Varint();
        long left = page.Varint();
        long value = page.ZigZag();
        if (miniblocks <= 0 || inBlock < miniblocks || inBlock > int.MaxValue || left < 0 || left > most)
        {
            throw Senseless();
        }

        if (left-- > 0)
        {
            yield return value;
        }

        long inMiniblock = inBlock / miniblocks;
        while (left > 0)
        {
            long minDelta = page.ZigZag();
            var widths = page.Take(miniblocks);
            for (int miniblock = 0; miniblock < widths.Count && left > 0; miniblock++)
            {
                int bits = widths[miniblock] <= 64 ? widths[miniblock] : throw Senseless();
                var deltas = page.Take(Math.Min(inMiniblock * bits / 8, page.Left()));
                for (long index = 0; index < inMiniblock && left > 0; index++, left--)
                {
                    value += minDelta + At(deltas, index, bits);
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
