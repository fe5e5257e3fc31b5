using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Fitting.Aligning;

namespace Locomode.Checks.Mountings;

/// <summary>Takes a little of each wearer's walking from recordings, for their mean stride.</summary>
internal static class WalkSamples
{
    // The shape of a stride shows at the first rate, and hardly at all under the second.
    private const double UsualRateHz = 33;
    private const double LeastRateHz = 10;

    // As much as aligning asks for, in pieces that hold a stride and come from more than one place.
    private const double MostSeconds = 25;
    private const double LongestStretchS = 12;
    private const double ShortestStretchS = 1.5;

    /// <summary>Each wearer's mean stride over these channels; null for one who has none.</summary>
    public static MeanStride?[] Strides(ExaminedSet set, Examined[][] wearers, int[] channels)
    {
        double sampleRateHz = Quantile.Median(set.All.Select(one => one.Recording.RateHz).OfType<double>()) ?? 0;
        if (sampleRateHz < LeastRateHz)
        {
            return new MeanStride?[wearers.Length];
        }

        double rateHz = sampleRateHz / Math.Max(1, Math.Round(sampleRateHz / UsualRateHz));
        string[] labels = set.HasPhases || set.Labels is [] ? [""] : set.Labels;
        var data = new TrainingSet
        {
            Channels = set.Named(channels),
            Outputs = OutputList.OfModes(labels),
            TickRateHz = rateHz,
            Guard = NoLimits(),
            Runs = [.. wearers.Index().SelectMany(wearer => Runs(wearer.Item, $"{wearer.Index}"))],
        };
        var found = data.Runs is []
            ? []
            : UsualWalkFit.ByPerson(data, int.MaxValue, new TrainingRun()).People.ToDictionary();
        return [.. wearers.Select((_, at) => found.GetValueOrDefault($"{at}"))];

        IEnumerable<TickRun> Runs(Examined[] own, string name)
        {
            double[] takenS = new double[labels.Length];
            foreach (var one in own)
            {
                foreach (var episode in Stretches(one, set))
                {
                    int label = Math.Max(0, Array.IndexOf(labels, episode.Label));
                    if (
                        takenS[label] < MostSeconds
                        && Ticks(one.Recording, episode, channels, rateHz) is [_, ..] values
                    )
                    {
                        int[] marks = [.. Enumerable.Repeat(label, values.Length / channels.Length)];
                        takenS[label] += marks.Length / rateHz;
                        yield return new TickRun(name, values, marks, marks);
                    }
                }
            }
        }
    }

    // The episodes of modes, or the unbroken runs of phases, in pieces from the middle of the recording outwards.
    private static IEnumerable<Episode> Stretches(Examined one, ExaminedSet set)
    {
        List<Episode> whole = [];
        bool isAllWalking =
            set.Labels is [] || (set.HasPhases && one.Recording.Rows * one.Recording.PeriodS < LongestStretchS);
        foreach (var episode in one.Episodes.Where(episode => episode.Label is not null || isAllWalking))
        {
            if (
                set.HasPhases
                && whole is [.., var last]
                && last.End == episode.Start
                && !one.Recording.BreaksBefore(episode.Start)
            )
            {
                whole[^1] = last with { End = episode.End };
            }
            else
            {
                whole.Add(episode);
            }
        }

        int longest = Math.Max(1, (int)(LongestStretchS * (one.Recording.RateHz ?? 0)));
        return whole
            .SelectMany(episode =>
                Enumerable
                    .Range(0, 1 + (episode.Rows / longest))
                    .Select(piece =>
                        episode with
                        {
                            Start = episode.Start + (piece * longest),
                            End = Math.Min(episode.End, episode.Start + ((piece + 1) * longest)),
                        }
                    )
            )
            .Where(piece => piece.Rows * one.Recording.PeriodS >= ShortestStretchS)
            .OrderBy(piece => Math.Abs(piece.Start + piece.End - one.Recording.Rows));
    }

    // Means over a tick, up to the first that lacks a value.
    private static float[] Ticks(Recording recording, Episode episode, int[] channels, double rateHz)
    {
        double rowsPerTick = 1 / (rateHz * recording.PeriodS);
        float[] values = new float[(int)(episode.Rows / rowsPerTick) * channels.Length];
        for (int at = 0; at < values.Length; at++)
        {
            int tick = at / channels.Length;
            int first = episode.Start + (int)((tick * rowsPerTick) + 0.01);
            int end = Math.Clamp(
                episode.Start + (int)(((tick + 1) * rowsPerTick) + 0.01),
                first + 1,
                Math.Max(first + 1, episode.End)
            );
            float sum = 0;
            int count = 0;
            for (int row = first; row < end; row++)
            {
                float value = recording.Values[(row * recording.Channels.Length) + channels[at % channels.Length]];
                (sum, count) = Math.Abs(value) < ChannelSummary.LargestSound ? (sum + value, count + 1) : (sum, count);
            }

            if (count == 0)
            {
                return values[..(tick * channels.Length)];
            }

            values[at] = sum / count;
        }

        return values;
    }

    private static GuardLimits NoLimits() =>
        new()
        {
            Lowest = [],
            Highest = [],
            Mean = [],
            Deviation = [],
            Rest = [],
            StuckAfterS = [],
            FrozenAfterS = GuardLimits.Never,
            RestingAfterS = GuardLimits.Never,
            BridgeS = 0,
            GapS = 0,
        };
}
