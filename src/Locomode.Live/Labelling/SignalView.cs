using System.Collections.Concurrent;

namespace Locomode.Live.Labelling;

/// <summary>
/// Gives a stretch of a recording at the size of a screen. Where a pixel holds many rows it has their lowest and
/// highest, so no spike is lost; those of whole blocks are kept, so the time taken hardly grows with the stretch.
/// </summary>
internal sealed class SignalView(Sheet sheet)
{
    private const int BlockRows = 64;
    private const int MostPixels = 8000;

    private readonly ConcurrentDictionary<int, (float Lowest, float Highest)[]> _blocks = new();

    /// <summary>The times, and then each channel's values, with null where there is none.</summary>
    public double?[][] Between(double fromS, double toS, int pixels, int[] channels)
    {
        pixels = Math.Clamp(pixels, 1, MostPixels);
        int first = Math.Max(0, RowAt(fromS) - 1);
        int end = Math.Clamp(RowAt(toS) + 1, first, sheet.ClockS.Length);
        return end - first <= 2 * pixels ? Rows(first, end, channels) : Extremes(first, end, pixels, channels);
    }

    private static double? Shown(float value) => float.IsFinite(value) ? value : null;

    private double?[][] Rows(int first, int end, int[] channels)
    {
        // A point with no value breaks the line at a gap.
        var points = Enumerable
            .Range(first, end - first)
            .SelectMany(row =>
                row > first && sheet.Recording.BreaksBefore(row)
                    ? [(row, true), (row, false)]
                    : new[] { (Row: row, IsGap: false) }
            )
            .ToList();
        return
        [
            [.. points.Select(point => sheet.ClockS[point.Row])],
            .. channels.Select(channel =>
                points.Select(point => point.IsGap ? null : Shown(sheet.Recording.Sample(point.Row)[channel])).ToArray()
            ),
        ];
    }

    private double?[][] Extremes(int first, int end, int pixels, int[] channels)
    {
        double TimeS(double pixel) => double.Lerp(sheet.ClockS[first], sheet.ClockS[end - 1], pixel / pixels);
        int[] edges = [.. Enumerable.Range(0, pixels).Select(pixel => RowAt(TimeS(pixel))), end];
        return
        [
            [.. Enumerable.Range(0, 2 * pixels).Select(half => TimeS((half + 0.5) / 2))],
            .. channels.Select(Of),
        ];

        double?[] Of(int channel)
        {
            var blocks = _blocks.GetOrAdd(channel, Blocks);
            double?[] values = new double?[2 * pixels];
            for (int pixel = 0; pixel < pixels; pixel++)
            {
                var (lowest, highest) = Range(channel, edges[pixel], edges[pixel + 1], blocks);
                values[2 * pixel] = Shown(lowest);
                values[(2 * pixel) + 1] = Shown(highest);
            }

            return values;
        }
    }

    private (float, float)[] Blocks(int channel) =>
        [
            .. Enumerable
                .Range(0, sheet.ClockS.Length / BlockRows)
                .Select(block => Range(channel, block * BlockRows, (block + 1) * BlockRows, null)),
        ];

    private (float Lowest, float Highest) Range(int channel, int row, int end, (float, float)[]? blocks)
    {
        float[] values = sheet.Recording.Values;
        int channels = sheet.Recording.Channels.Length;
        var (lowest, highest) = (float.PositiveInfinity, float.NegativeInfinity);
        while (row < end)
        {
            bool isWholeBlock = blocks is not null && row % BlockRows == 0 && row + BlockRows <= end;
            float value = values[(row * channels) + channel];
            var (low, high) = isWholeBlock ? blocks![row / BlockRows] : (value, value);
            lowest = low < lowest ? low : lowest;
            highest = high > highest ? high : highest;
            row += isWholeBlock ? BlockRows : 1;
        }

        return (lowest, highest);
    }

    private int RowAt(double timeS) => Array.BinarySearch(sheet.ClockS, timeS) is var row && row < 0 ? ~row : row;
}
