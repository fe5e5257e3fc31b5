using System.Runtime.InteropServices;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// HDF5's scale-offset filter: each value's distance from the chunk's least, in as few bits as the largest needs.
/// Floating-point numbers were first rounded to so many decimals.
/// </summary>
internal static class ScaleOffset
{
    // The number of bits in four bytes, the size of the least value in one, and sixteen for that value.
    private const int HeadBytes = 21;
    private const int FillSetting = 8;

    /// <summary>Returns the length of what it has written.</summary>
    public static int Undo(ReadOnlySpan<byte> compressed, Span<byte> plain, long[] settings)
    {
        int decimals = (int)settings[1];
        bool isFloat = settings[3] == 1;
        int size = settings[4] is 1 or 2 or 4 or 8 ? (int)settings[4] : throw Damage.Because("a filter has no size");

        // For integers that setting is the bits to keep, and a chunk of which all are kept has no head.
        if (!isFloat && decimals == 8 * size)
        {
            compressed.CopyTo(plain);
            return compressed.Length;
        }

        plain = plain[..checked((int)settings[2] * size)];
        int bits = BitConverter.ToInt32(compressed);
        if (bits == 8 * size)
        {
            compressed.Slice(HeadBytes, plain.Length).CopyTo(plain);
        }
        else
        {
            ulong least = BitConverter.ToUInt64(compressed[5..]);
            ulong? fill = settings[7] == 1 ? FillValue(settings, size) : null;
            double scale = Math.Pow(10, decimals);
            for (int index = 0; index < plain.Length / size; index++)
            {
                ulong step = Bits(compressed[HeadBytes..], (long)index * bits, bits);
                ulong value =
                    fill is not null && step == (1UL << bits) - 1 ? fill.Value
                    : isFloat ? Float(least, step, scale, size)
                    : least + step;
                MemoryMarshal.AsBytes(new Span<ulong>(ref value))[..size].CopyTo(plain[(index * size)..]);
            }
        }

        bool isBigEndian = settings[6] == 1;
        for (int at = 0; isBigEndian && at < plain.Length; at += size)
        {
            plain.Slice(at, size).Reverse();
        }

        return plain.Length;
    }

    private static ulong FillValue(long[] settings, int size) =>
        (ulong)settings[FillSetting] | (size == 8 ? (ulong)settings[FillSetting + 1] << 32 : 0);

    // The least value and the result are both as their bits.
    private static ulong Float(ulong least, ulong step, double scale, int size) =>
        size == 4
            ? BitConverter.SingleToUInt32Bits((step / (float)scale) + BitConverter.UInt32BitsToSingle((uint)least))
            : BitConverter.DoubleToUInt64Bits((step / scale) + BitConverter.UInt64BitsToDouble(least));

    // The highest bit comes first.
    private static ulong Bits(ReadOnlySpan<byte> compressed, long first, int count)
    {
        ulong value = count is >= 0 and < 64 ? 0UL : throw Damage.Because("a filter has no size");
        for (long bit = first; bit < first + count; bit++)
        {
            value = (value << 1) | (uint)((compressed[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
        }

        return value;
    }
}
