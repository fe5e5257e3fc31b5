using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Learning.Examples.Sensors;

/// <summary>Finds signed counts that were logged as unsigned, so that in 16 bits -1 reads 65535.</summary>
internal static class WrappedCounts
{
    public const float Period = 65536;

    private const int UsualBits = 16;
    private const int LeastJumps = 3;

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
            middling += step is > 0.3 and < 0.7 ? 1 : 0;
            if (step > 0.85)
            {
                jumps++;
                landings.Add(Math.Max(values[row], values[row - 1]));
            }
        }

        bool isNarrow = bits < UsualBits;
        bool lands = landings.Count > (isNarrow ? 5 : 1) || bits == 32;
        return jumps >= LeastJumps && lands && (!isNarrow || jumps > 3 * middling) ? bits : null;
    }
}
