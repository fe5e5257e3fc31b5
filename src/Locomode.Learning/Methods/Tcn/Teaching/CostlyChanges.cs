using Locomode.Decoding;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>
/// Moves each change of mode so that the errors around it are the cheaper kind. Most costly errors are a late start or
/// an early end, of which the network is sure, so weighing its beliefs by the costs hardly touches them.
/// </summary>
internal static class CostlyChanges
{
    // For each factor of e between the two errors' costs.
    private const double ShiftS = 0.22;
    private const double LongestShiftS = 0.7;

    // An end is put off by less than a start is brought forward: about as much as takes back the usual lead.
    private const double EndShare = 0.7;

    // The label that gives way keeps the rest of its episode.
    private const double MostOfEpisode = 0.5;

    /// <summary>The labels of a run, with the changes moved.</summary>
    public static int[] Moved(int[] labels, LabelOutput output, double tickRateHz)
    {
        int[] moved = [.. labels];
        int count = output.Labels.Length;
        for (int tick = 1; tick < labels.Length; tick++)
        {
            var (from, to) = (labels[tick - 1], labels[tick]);
            if (from == to || from < 0 || to < 0)
            {
                continue;
            }

            double late = output.Decoder.Costs[(to * count) + from];
            double early = output.Decoder.Costs[(from * count) + to];
            double shiftTicks = Math.Clamp(ShiftS * Math.Log(late / early), -LongestShiftS, LongestShiftS) * tickRateHz;
            if (shiftTicks > 0)
            {
                int episode = tick - 1 - labels.AsSpan(0, tick).LastIndexOfAnyExcept(from);
                int ticks = (int)Math.Min(shiftTicks, MostOfEpisode * episode);
                moved.AsSpan(tick - ticks, ticks).Fill(to);
            }
            else
            {
                int episode = labels.AsSpan(tick).IndexOfAnyExcept(to) is >= 0 and var end ? end : labels.Length - tick;
                moved.AsSpan(tick, (int)Math.Min(-EndShare * shiftTicks, MostOfEpisode * episode)).Fill(from);
            }
        }

        return moved;
    }
}
