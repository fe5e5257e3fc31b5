using Locomode.Data.Clocks;

namespace Locomode.Data.Recordings;

/// <summary>Puts columns of a recording later or earlier, by whole rows, so that no value is made up.</summary>
internal static class TimeShift
{
    /// <summary>For each row the one nearest to so much earlier; -1 if that lies beyond an end or a break.</summary>
    public static int[] SourceRows(Recording recording, double shiftS)
    {
        int[] sources = new int[recording.Rows];
        double[] timesS = recording.TimesS;
        double slackS = recording.PeriodS / 2;
        for (int start = 0, end = 1; start < sources.Length; start = end++)
        {
            while (end < sources.Length && !recording.BreaksBefore(end))
            {
                end++;
            }

            for (int row = start, source = start; row < end; row++)
            {
                double wantedS = timesS[row] - shiftS;
                while (source + 1 < end && timesS[source] + timesS[source + 1] <= 2 * wantedS)
                {
                    source++;
                }

                sources[row] = wantedS >= timesS[start] - slackS && wantedS <= timesS[end - 1] + slackS ? source : -1;
            }
        }

        return sources;
    }

    /// <param name="recording">As read: its outputs are labels, then the numbers that were read for them.</param>
    /// <param name="shifts">Values by their places in a row: the channels, then those numbers.</param>
    public static Recording Apply(Recording recording, IEnumerable<(int Value, string Column, double ByS)> shifts)
    {
        var byValue = shifts.AggregateBy(shift => shift.Value, 0.0, (sumS, shift) => sumS + shift.ByS).ToList();
        if (byValue.Count == 0)
        {
            return recording;
        }

        NumberColumn[] numbers = [.. recording.Outputs.OfType<NumberColumn>()];
        float[][] columns = [.. recording.Columns(), .. numbers.Select(column => column.Values)];
        foreach (var same in byValue.GroupBy(shift => shift.Value, shift => shift.Key))
        {
            int[] rows = SourceRows(recording, same.Key);
            foreach (int value in same)
            {
                columns[value] = Array.ConvertAll(rows, row => row < 0 ? float.NaN : columns[value][row]);
            }
        }

        int channels = recording.Channels.Length;
        return recording with
        {
            Values = Resampling.Interleave(columns[..channels]),
            Outputs =
            [
                .. recording.LabelColumns,
                .. numbers.Zip(columns[channels..], (column, values) => column with { Values = values }),
            ],
        };
    }
}
