namespace Locomode.Data.Statistics;

/// <summary>
/// Seeded random numbers (SplitMix64). Any piece of work can have its own stream, named by numbers, so results do not
/// depend on which thread did what; and unlike <see cref="Random"/> the sequence is the same in every .NET release.
/// </summary>
internal sealed class SeededRandom
{
    private ulong _state;

    public SeededRandom(params ReadOnlySpan<long> name)
    {
        foreach (long part in name)
        {
            _state = NextBits() ^ (ulong)part;
        }
    }

    public ulong NextBits()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>From 0 up to 1.</summary>
    public double Uniform() => (NextBits() >> 11) / (double)(1L << 53);

    public double Between(double lowest, double highest) => lowest + (Uniform() * (highest - lowest));

    public int Below(int count) => (int)(Uniform() * count);

    public bool Chance(double probability) => Uniform() < probability;

    public double Normal(double deviation = 1) =>
        deviation * Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        for (int last = shuffled.Length - 1; last > 0; last--)
        {
            int other = Below(last + 1);
            (shuffled[last], shuffled[other]) = (shuffled[other], shuffled[last]);
        }

        return shuffled;
    }
}
