using Locomode.Data.Recordings;

namespace Locomode.Learning.Examples;

/// <summary>Finds the strides in a recording's phase labels.</summary>
internal static class Strides
{
    /// <summary>
    /// The rows from each change into the first phase to the next such change, where all between is labelled. A
    /// recording or a labelled stretch that begins in the first phase may have begun anywhere in it, so that is no
    /// start.
    /// </summary>
    public static IEnumerable<(int Start, int End)> Of(Recording recording, string firstPhase)
    {
        int start = -1;
        string? previous = null;
        foreach (var episode in recording.Episodes())
        {
            if (episode.Label is null || previous is null || recording.BreaksBefore(episode.Start))
            {
                start = -1;
            }
            else if (episode.Label == firstPhase)
            {
                if (start >= 0 && recording.TimesS[episode.Start] > recording.TimesS[start])
                {
                    yield return (start, episode.Start);
                }

                start = episode.Start;
            }

            previous = episode.Label;
        }
    }

    /// <summary>For each row, a ramp from 0 to 1 over its stride; NaN outside the strides.</summary>
    public static float[] Cycle(Recording recording, string firstPhase)
    {
        double[] timesS = recording.TimesS;
        float[] cycle = [.. timesS.Select(_ => float.NaN)];
        foreach (var (start, end) in Of(recording, firstPhase))
        {
            for (int row = start; row < end; row++)
            {
                cycle[row] = (float)((timesS[row] - timesS[start]) / (timesS[end] - timesS[start]));
            }
        }

        return cycle;
    }
}
