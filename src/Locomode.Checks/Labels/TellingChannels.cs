using Locomode.Checks.Examining;
using Locomode.Checks.Signals;
using Locomode.Data.Recordings;

namespace Locomode.Checks.Labels;

/// <summary>
/// Finds a channel whose present value alone gives the label nearly perfectly. Its values are cut into narrow bands,
/// and each band is given its commonest label on half of the people and scored on the others.
/// </summary>
internal static class TellingChannels
{
    // Of the rows; and of each label's on average, lest a rare label be passed over.
    private const double LeastAccuracy = 0.96;
    private const double LeastRecall = 0.88;

    // Narrow enough to follow a sharp boundary, with some hundred rows of each half in each band.
    private const int Bands = 128;
    private const int MostRows = 30_000;

    // A channel whose values seldom recur in the other half has not been scored.
    private const double LeastScoredShare = 0.7;

    // One person's rows go to the halves in blocks, since neighbouring rows are alike.
    private const int BlockRows = 100;

    public static Finding[] Find(IReadOnlyList<Recording> recordings, IEnumerable<string> known, Roster roster)
    {
        string[] labels = [.. recordings.IncludedLabels()];
        string[] people = recordings.Subjects();
        if (labels.Length < 2)
        {
            return [];
        }

        double share = Math.Min(1, MostRows / recordings.Sum(one => (double)one.Rows));
        Row[] rows =
        [
            .. from one in recordings.Index()
            let recording = one.Item
            from row in ChannelSummary.Sampled(recording.Rows, 1 + (int)(share * recording.Rows))
            where recording.Labels[row] is not null
            let half = (people.Length > 1 ? Array.IndexOf(people, recording.Subject) : row / BlockRows) % 2
            select new Row(recording, row, Array.IndexOf(labels, recording.Labels[row]), half),
        ];
        var cases = recordings[0]
            .Channels.Index()
            .Where(channel => !known.Contains(channel.Item))
            .Select(channel => (Name: channel.Item, Score: Score(rows, channel.Index, labels.Length)))
            .Where(channel => channel.Score.Accuracy >= LeastAccuracy && channel.Score.Recall >= LeastRecall)
            .Select(channel => new Case(
                recordings,
                [channel.Name],
                $"the channel {channel.Name} alone gives the label on {100 * channel.Score.Accuracy:F0}% of samples"
            )
            {
                Mends = [GiveawayColumns.LeaveOut(channel.Name)],
            });
        const string advice =
            "If the labels were made from it, or it from them, it gives the answer away: "
                + "keep it only if the device will have it";
        return Finding.Of(FindingKind.GivesAnswer, cases, roster, advice);
    }

    private static (double Accuracy, double Recall) Score(Row[] rows, int channel, int labels)
    {
        float[] values = Array.ConvertAll(rows, row => row.Recording.Sample(row.Number)[channel]);
        float[] sorted = [.. values.Where(float.IsFinite).Order()];
        if (sorted.Length < Bands || sorted.Length < values.Length / 2)
        {
            return default;
        }

        float[] edges =
        [
            .. Enumerable.Range(1, Bands - 1).Select(band => sorted[band * sorted.Length / Bands]).Distinct(),
        ];

        // A value that is an edge, as a switch's are, has a band to itself.
        int[,,] counts = new int[2, (2 * edges.Length) + 1, labels];
        foreach (var (row, value) in rows.Zip(values).Where(pair => float.IsFinite(pair.Second)))
        {
            int found = Array.BinarySearch(edges, value);
            counts[row.Half, found >= 0 ? (2 * found) + 1 : 2 * ~found, row.Label]++;
        }

        var (right, all) = (new double[labels], new double[labels]);
        var each = Enumerable.Range(0, labels);
        for (int place = 0; place < 2 * counts.GetLength(1); place++)
        {
            var (band, half) = Math.DivRem(place, 2);
            if (each.Any(label => counts[1 - half, band, label] > 0) || band % 2 == 0)
            {
                int commonest = each.MaxBy(label => counts[1 - half, band, label]);
                right[commonest] += counts[half, band, commonest];
                each.ToList().ForEach(label => all[label] += counts[half, band, label]);
            }
        }

        bool isScored = all.Sum() > LeastScoredShare * sorted.Length && all.Count(count => count > 0) > 1;
        return isScored
            ? (right.Sum() / all.Sum(), each.Where(label => all[label] > 0).Average(label => right[label] / all[label]))
            : default;
    }

    private sealed record Row(Recording Recording, int Number, int Label, int Half);
}
