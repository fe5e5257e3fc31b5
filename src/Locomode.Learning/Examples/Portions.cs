using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Learning.Examples;

/// <summary>Divides recordings along their labels: into whole episodes of a mode, or whole strides of phases.</summary>
internal static class Portions
{
    /// <summary>The episodes or strides of these recordings, in order. Strides all have the same kind.</summary>
    public static List<Portion> Of(IReadOnlyList<Recording> recordings, string? firstPhase)
    {
        List<Portion> portions = [];
        foreach (var (index, recording) in recordings.Index())
        {
            int previousEnd = -1;
            foreach (
                var episode in recording.Episodes().Where(episode => recording.IncludedLabel(episode.Start) is not null)
            )
            {
                if (firstPhase is not null && episode.Label != firstPhase && episode.Start == previousEnd)
                {
                    portions[^1] = portions[^1] with { End = episode.End };
                }
                else
                {
                    portions.Add(new Portion(index, firstPhase ?? episode.Label!, episode.Start, episode.End));
                }

                previousEnd = episode.End;
            }
        }

        return portions;
    }

    /// <summary>
    /// A fold for each row, or -1 if it has no label. Each person's portions of each kind are shuffled and dealt round,
    /// so that every fold has its share of every label.
    /// </summary>
    public static int[][] Deal(IReadOnlyList<Recording> recordings, int folds, SeededRandom random)
    {
        var portions = Of(recordings, Rules.None.PhasesIn(recordings).FirstOrDefault());
        int dealt = 0;
        return Mark(
            recordings,
            portions
                .GroupBy(portion => (recordings[portion.Recording].Subject, portion.Kind))
                .SelectMany(random.Shuffled)
                .Select(portion => (portion, dealt++ % folds))
        );
    }

    /// <summary>For each row, the number given to its portion, or -1.</summary>
    public static int[][] Mark(IReadOnlyList<Recording> recordings, IEnumerable<(Portion Portion, int Number)> numbered)
    {
        int[][] marks = [.. recordings.Select(recording => Enumerable.Repeat(-1, recording.Rows).ToArray())];
        foreach (var (portion, number) in numbered)
        {
            marks[portion.Recording].AsSpan(portion.Start..portion.End).Fill(number);
        }

        return marks;
    }

    /// <summary>The recordings that have rows with a wanted mark, with only those rows' labels included.</summary>
    public static Recording[] Select(IReadOnlyList<Recording> recordings, int[][] marks, Func<int, bool> wanted) =>
        [
            .. recordings
                .Zip(marks, (recording, rows) =>
                    recording with
                    {
                        Included = [.. rows.Select(mark => mark >= 0 && wanted(mark))],
                    }
                )
                .Where(recording => recording.Included!.Contains(true)),
        ];

    /// <summary>The same for a training side: the other rows' labels are gone, not merely unscored.</summary>
    public static Recording[] SelectBlind(IReadOnlyList<Recording> recordings, int[][] marks, Func<int, bool> wanted) =>
        [
            .. Select(recordings, marks, wanted)
                .Select(recording =>
                    recording with
                    {
                        Labels = [.. Enumerable.Range(0, recording.Rows).Select(recording.IncludedLabel)],
                    }
                ),
        ];

    /// <summary>
    /// The same for a training side with short holes. A row that is not included takes the label of the nearest that
    /// is, so episodes stay whole, and still nothing is known of the other rows' own labels.
    /// </summary>
    public static Recording[] SelectBridged(
        IReadOnlyList<Recording> recordings,
        int[][] marks,
        Func<int, bool> wanted
    ) => [.. Select(recordings, marks, wanted).Select(Bridged)];

    /// <summary>The recording with a long break before each episode, so that nothing carries over into it.</summary>
    public static Recording CutApart(Recording recording)
    {
        const double breakS = 100;
        double[] timesS = [.. recording.TimesS];
        foreach (var (index, episode) in recording.Episodes().Index())
        {
            for (int row = episode.Start; row < episode.End; row++)
            {
                timesS[row] += index * breakS;
            }
        }

        return recording with
        {
            TimesS = timesS,
        };
    }

    private static Recording Bridged(Recording recording)
    {
        int[] included = [.. Enumerable.Range(0, recording.Rows).Where(recording.IsIncluded)];
        int[] nearest = new int[recording.Rows];
        int at = 0;
        for (int row = 0; row < recording.Rows; row++)
        {
            if (at + 1 < included.Length && included[at + 1] - row < row - included[at])
            {
                at++;
            }

            nearest[row] = included[at];
        }

        return recording with
        {
            Outputs = recording.WithLabelColumns(column => column with { Labels = Guessed(column.Labels) }).Outputs,
        };

        string?[] Guessed(string?[] labels) => [.. nearest.Select(row => labels[row])];
    }
}

/// <summary>An episode or a stride: rows of the recording with this index.</summary>
internal sealed record Portion(int Recording, string Kind, int Start, int End);
