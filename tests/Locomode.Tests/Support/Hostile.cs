using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Support;

/// <summary>Seeded damage to a recording, in stretches with sound ones between.</summary>
internal static class Hostile
{
    public const int Rows = 2500;

    private static readonly float[] WildValues = [1e30f, -1e30f, float.PositiveInfinity, float.NegativeInfinity];

    /// <summary>Values as a board could get them. Each damaged row says for how many rows that has gone on.</summary>
    public static (Recording Recording, int[] UnsoundFor) Values(Recording sound, int seed)
    {
        var random = new SeededRandom(seed);
        var recording = Part(sound, random);
        int channels = recording.Channels.Length;
        int[] unsoundFor = new int[Rows];
        foreach (var (start, end) in Stretches(random))
        {
            int kind = random.Below(6);
            int channel = random.Below(channels);
            int every = 2 + random.Below(8);
            for (int row = start; row < end; row++)
            {
                var sample = recording.Values.AsSpan(row * channels, channels);
                float wild = WildValues[random.Below(WildValues.Length)];
                unsoundFor[row] = kind == 5 ? 0 : row - start + 1;
                if (kind < 2)
                {
                    sample.Fill(kind == 0 ? float.NaN : Combined.MissingCode);
                }
                else if (kind == 2)
                {
                    // A driver that repeats its last sample, or its last packet.
                    recording.Sample(row - (start % 1000 < 500 ? 1 : every)).CopyTo(sample);
                }
                else if (kind < 5 || row % every == 0)
                {
                    sample[channel] = kind == 3 ? float.NaN : wild;
                }
            }
        }

        return (recording, unsoundFor);
    }

    /// <summary>A clock that stops, crawls, counts down or goes round, with the values going on or not.</summary>
    public static (Recording Recording, int[] UnsoundFor) Clock(Recording sound, int seed)
    {
        var random = new SeededRandom(seed);
        var recording = Part(sound, random);
        int channels = recording.Channels.Length;
        double[] timesS = recording.TimesS;
        int[] unsoundFor = new int[Rows];
        foreach (var (start, end) in Stretches(random))
        {
            int kind = random.Below(7);
            int packet = 2 + random.Below(17);
            double lastS = timesS[start - 1];
            double endS = timesS[end - 1];
            for (int row = start; row < end; row++)
            {
                int rows = row - start + 1;
                int repeated = start - packet + ((rows - 1) % packet);
                unsoundFor[row] = rows;
                timesS[row] = kind switch
                {
                    0 or 1 => lastS,
                    2 => lastS - (0.01 * rows),
                    3 => lastS + (1e-6 * rows),
                    4 => lastS + (0.02 * (rows % 2)),
                    5 => rows % packet == 0 ? 1e9 : lastS,
                    _ => timesS[repeated],
                };
                if (kind == 1)
                {
                    recording.Values.AsSpan(row * channels, channels).Fill(float.NaN);
                }
                else if (kind == 6)
                {
                    recording.Sample(repeated).CopyTo(recording.Values.AsSpan(row * channels));
                }
            }

            // Some clocks go on from where they were left, and some have kept the true time.
            double lostS = random.Chance(0.5) ? Math.Min(timesS[end - 1], lastS + 1) - endS : 0;
            for (int row = end; row < Rows; row++)
            {
                timesS[row] += lostS;
            }
        }

        return (recording, unsoundFor);
    }

    private static Recording Part(Recording sound, SeededRandom random)
    {
        int start = random.Below(sound.Rows - Rows);
        return sound.Slice(start, start + Rows);
    }

    private static IEnumerable<(int Start, int End)> Stretches(SeededRandom random)
    {
        for (int start = 200; start < Rows - 500; start += 500)
        {
            yield return (start, start + 1 + random.Below(random.Chance(0.3) ? 15 : 200));
        }
    }
}
