using System.Numerics;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>The two checksums of HDF5.</summary>
internal static class Checksums
{
    private const int Modulus = 65_535;

    /// <summary>Jenkins's lookup3 hash, the checksum of the newer structures.</summary>
    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<int> mixingTurns = [4, 6, 8, 16, 19, 4];
        ReadOnlySpan<int> closingTurns = [14, 11, 25, 16, 4, 14, 24];
        Span<uint> state = stackalloc uint[3];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        for (; bytes.Length > 12; bytes = bytes[12..])
        {
            Absorb(bytes[..12], state);
            for (int step = 0; step < mixingTurns.Length; step++)
            {
                ref uint before = ref state[(step + 2) % 3];
                state[step % 3] = (state[step % 3] - before) ^ BitOperations.RotateLeft(before, mixingTurns[step]);
                before += state[(step + 1) % 3];
            }
        }

        Absorb(bytes, state);
        for (int step = 0; step < closingTurns.Length; step++)
        {
            uint before = state[(step + 1) % 3];
            ref uint word = ref state[(step + 2) % 3];
            word = (word ^ before) - BitOperations.RotateLeft(before, closingTurns[step]);
        }

        return state[2];
    }

    /// <summary>Whether a chunk's Fletcher checksum, over big-endian words, is the stated one.</summary>
    public static bool IsFletcher32(ReadOnlySpan<byte> bytes, uint stated)
    {
        long sum = 0;
        long sumOfSums = 0;
        for (int at = 0; at < bytes.Length; at += 2)
        {
            sum = (sum + (bytes[at] << 8) + (at + 1 < bytes.Length ? bytes[at + 1] : 0)) % Modulus;
            sumOfSums += sum;
        }

        return sum == (stated & 0xFFFF) % Modulus && sumOfSums % Modulus == (stated >> 16) % Modulus;
    }

    private static void Absorb(ReadOnlySpan<byte> bytes, Span<uint> state)
    {
        for (int at = 0; at < bytes.Length; at++)
        {
            state[at / 4] += (uint)bytes[at] << (8 * (at % 4));
        }
    }
}
