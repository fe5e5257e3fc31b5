using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Checks.Units;

/// <summary>The rows of a recording that have one mode. Phases are all one.</summary>
/// <param name="Subject">Whose they are.</param>
/// <param name="Label">Empty for phases, and <see cref="Unlabelled"/> in a recording with no labels.</param>
/// <param name="Seconds">How many there are.</param>
/// <param name="Spreads">Each channel's, from its 5th percentile to its 95th.</param>
/// <param name="Sampled">[channel][row], for some of the rows.</param>
internal sealed record LabelPart(string Subject, string Label, double Seconds, double[] Spreads, float[][] Sampled)
{
    public const string Unlabelled = "\n";

    // A size needs about a stride. Phases are known to be walking, so a quick one will do.
    private const double LeastSeconds = 1.5;
    private const double LeastSecondsOfPhases = 0.8;

    // Enough for the 5th and 95th percentiles.
    private const int MostRows = 160;

    public static LabelPart[] Of(Recording recording, bool hasPhases)
    {
        var labelled = recording.Episodes().Where(episode => episode.Label is not null).ToList();
        var parts = labelled is []
            ? new[] { new Episode(null, 0, recording.Rows) }.GroupBy(_ => Unlabelled)
            : labelled.GroupBy(episode => hasPhases ? "" : episode.Label!);
        return [.. parts.Select(Part).Where(part => part.Seconds >= (hasPhases ? LeastSecondsOfPhases : LeastSeconds))];

        LabelPart Part(IGrouping<string, Episode> episodes)
        {
            int[] all = [.. episodes.SelectMany(episode => Enumerable.Range(episode.Start, episode.Rows))];
            int[] rows = Array.ConvertAll(ChannelSummary.Sampled(all.Length, MostRows), place => all[place]);
            float[][] sampled =
            [
                .. recording.Channels.Select(
                    (_, channel) => Array.ConvertAll(rows, row => recording.Sample(row)[channel])
                ),
            ];
            return new LabelPart(
                recording.Subject,
                episodes.Key,
                all.Length * recording.PeriodS,
                Array.ConvertAll(sampled, Spread),
                sampled
            );
        }
    }

    /// <summary>The median length of a vector.</summary>
    public double Length(int[] channels)
    {
        float[] squares = new float[Sampled[0].Length];
        foreach (int channel in channels)
        {
            for (int row = 0; row < squares.Length; row++)
            {
                squares[row] += Sampled[channel][row] * Sampled[channel][row];
            }
        }

        return Math.Sqrt(Quantile.OfSorted(Sorted(squares), 0.5));
    }

    /// <summary>The spread of a vector, which no turn changes much.</summary>
    public double Spread(int[] channels) => Math.Sqrt(channels.Sum(channel => Spreads[channel] * Spreads[channel]));

    private static double Spread(float[] values)
    {
        double[] sorted = Sorted(values);
        return Quantile.OfSorted(sorted, 0.95) - Quantile.OfSorted(sorted, 0.05);
    }

    private static double[] Sorted(float[] values) =>
        ChannelSummary.Sorted(
            values,
            ChannelSummary.Sampled(values.Length),
            float.NegativeInfinity,
            float.PositiveInfinity
        );
}
