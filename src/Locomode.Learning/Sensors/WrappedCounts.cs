using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Learning.Sensors;

/// <summary>Finds signed 16-bit counts that were logged as unsigned, so that -1 reads 65535.</summary>
internal static class WrappedCounts
{
    public const float Period = 65536;

    private const int LeastJumps = 3;

    public static IEnumerable<string> In(Recording recording) =>
        recording.Channels.Where((_, channel) => AreWrapped(recording.Column(channel)));

    public static string Describe(string[] channels) =>
        $"{Names.List(channels, 6)} jump{(channels.Length == 1 ? "s" : "")} between 0 and 65535, as signed 16-bit "
        + "counts do when they are logged as unsigned";

    private static bool AreWrapped(float[] values)
    {
        int jumps = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] is < 0 or >= Period)
            {
                return false;
            }

            jumps += row > 0 && Math.Abs(values[row] - values[row - 1]) > 0.85 * Period ? 1 : 0;
        }

        return jumps >= LeastJumps;
    }
}
