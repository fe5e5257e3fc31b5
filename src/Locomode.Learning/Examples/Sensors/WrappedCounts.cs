using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Learning.Examples.Sensors;

/// <summary>Finds signed counts that were logged as unsigned, so that in 16 bits -1 reads 65535.</summary>
internal static class WrappedCounts
{
    private const int UsualBits = 16;

    // A signal near zero leaps over nearly the whole range, and does so more than by a torn packet or two.
    public const double JumpShare = 0.85;
    private const int LeastJumps = 3;

    // A narrow range is easily crossed by a true signal, so it takes more landings, and few steps of middling size.
    private const int LeastNarrowLandings = 5;
    private const int JumpsPerMiddlingStep = 3;
    private const double MiddlingShare = 0.3;

    private static readonly int[] Widths = [8, 10, 12, 14, 16, 20, 24, 32];

    /// <summary>The channels that are wrapped in 16 bits.</summary>
    public static IEnumerable<string> In(Recording recording) =>
        recording.Channels.Where((_, channel) => BitsOf(recording.Column(channel)) == UsualBits);

    public static string Describe(string[] channels, int bits = UsualBits, int most = 6) =>
        $"{Names.List(channels, most)} jump{(channels.Length == 1 ? "s" : "")} between 0 and {(1L << bits) - 1}, as signed "
        + $"{bits}-bit counts do when they are logged as unsigned";

    /// <summary>The width in which the values are wrapped; null if they are not.</summary>
    public static int? BitsOf(float[] values)
    {
        float highest = values.Where(float.IsFinite).DefaultIfEmpty().Max();
        int bits = Array.Find(Widths, width => highest <= 1L << width);
        if (bits == 0 || values.Any(value => value < 0 || (bits < UsualBits && value % 1 > 0)))
        {
            return null;
        }

        // A switch or a code jumps to one value, and a struck cell takes steps of every size.
        double period = 1L << bits;
        HashSet<float> landings = [];
        int jumps = 0;
        int middling = 0;
        for (int row = 1; row < values.Length; row++)
        {
            double step = Math.Abs(values[row] - values[row - 1]) / period;
            middling += step is > MiddlingShare and < 1 - MiddlingShare ? 1 : 0;
            if (step > JumpShare)
            {
                jumps++;
                landings.Add(Math.Max(values[row], values[row - 1]));
            }
        }

        bool isNarrow = bits < UsualBits;
        bool lands = landings.Count > (isNarrow ? LeastNarrowLandings : 1) || bits == 32;
        return jumps >= LeastJumps && lands && (!isNarrow || jumps > JumpsPerMiddlingStep * middling) ? bits : null;
    }
}
