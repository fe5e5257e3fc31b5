namespace Locomode.Guarding;

/// <summary>
/// Finds a driver that gives its last packet again and again under fresh stamps. No channel then holds its value, but
/// each sample is, to the bit, the one a packet before.
/// </summary>
internal sealed class RepeatCheck
{
    public const int MostPacketSamples = 16;

    /// <summary>A longer round may be a simulated movement, which can repeat exactly too.</summary>
    public const float LongestPacketS = 0.2f;

    /// <summary>Of Fowler, Noll and Vo's hash.</summary>
    public const uint HashPrime = 16_777_619;

    // Each is for the sample that many before the next, less one.
    private readonly uint[] _hashes = new uint[MostPacketSamples];
    private readonly float[] _repeatedS = new float[MostPacketSamples];

    /// <summary>How long the samples have gone round, where that is longer than they have simply held.</summary>
    public float RepeatedS { get; private set; }

    public void Reset()
    {
        Array.Clear(_hashes);
        Array.Clear(_repeatedS);
    }

    public void Take(float stepS, ReadOnlySpan<float> sample)
    {
        uint hash = 1;
        foreach (float value in sample)
        {
            hash = (hash ^ BitConverter.SingleToUInt32Bits(value)) * HashPrime;
            hash ^= hash >> 16;
        }

        float longestS = 0;
        if (RepeatedS > 0 || _repeatedS[0] > 0 || _hashes.AsSpan().Contains(hash))
        {
            for (int back = 0; back < MostPacketSamples; back++)
            {
                bool repeats = _hashes[back] == hash && back * stepS < LongestPacketS;
                _repeatedS[back] = repeats ? _repeatedS[back] + stepS : 0;
                longestS = Math.Max(longestS, _repeatedS[back]);
            }
        }

        RepeatedS = longestS > _repeatedS[0] ? longestS : 0;
        _hashes.AsSpan(..^1).CopyTo(_hashes.AsSpan(1));
        _hashes[0] = hash;
    }
}
