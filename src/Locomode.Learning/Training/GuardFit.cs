using Locomode.Data;
using Locomode.Guarding;

namespace Locomode.Learning.Training;

/// <summary>Learns what healthy input looks like from the training recordings.</summary>
internal static class GuardFit
{
    private const int MostValuesSorted = 200_000;

    // A value is far out of range when it is this many times the usual range beyond either end of it.
    private const double RangesBeyond = 2;

    // A hold is suspect at this multiple of the longest usual one, and never before the shortest limit.
    private const double HoldMargin = 1.5;
    private const double ShortestLimitS = 0.25;

    // Channels that hold still for this long in healthy recordings can do so for any time.
    private const double EndlessHoldS = 1;

    public static GuardLimits From(IReadOnlyList<Recording> recordings, double sampleRateHz, TrainingRun run)
    {
        var channels = run.Map(recordings[0].Channels.Length, channel => Describe(recordings, channel));
        double slowestPeriodS = Math.Max(1 / sampleRateHz, recordings.Max(one => one.Rows > 20 ? one.PeriodS : 0));
        var lenient = new GuardLimits
        {
            Lowest = [.. channels.Select(channel => channel.Lowest)],
            Highest = [.. channels.Select(channel => channel.Highest)],
            Mean = [.. channels.Select(channel => channel.Mean)],
            Deviation = [.. channels.Select(channel => channel.Deviation)],
            Rest = [.. channels.Select(channel => channel.Rest)],
            StuckAfterS = [.. channels.Select(_ => GuardLimits.Never)],
            FrozenAfterS = GuardLimits.Never,
            RestingAfterS = GuardLimits.Never,
            BridgeS = (float)Math.Max(0.055, 1.5 * slowestPeriodS),
            GapS = (float)Math.Clamp(4.5 * slowestPeriodS, 0.105, 60),
        };
        float[][] peaks = [.. run.Map(recordings.Count, index => Peaks(recordings[index], lenient)).SelectMany(p => p)];
        return lenient with
        {
            StuckAfterS = [.. channels.Select((_, channel) => Limit(peaks, channel))],
            FrozenAfterS = Limit(peaks, channels.Length),
            RestingAfterS = Limit(peaks, channels.Length + 1),
        };
    }

    private static Channel Describe(IReadOnlyList<Recording> recordings, int channel)
    {
        double[] sorted = SortedValues(recordings, channel);
        if (sorted.Length == 0)
        {
            throw new InputException($"The channel '{recordings[0].Channels[channel]}' has no values to learn from.");
        }

        // The few furthest values may be glitches, which must set neither the range nor the scale.
        int glitches = Math.Min(1 + (sorted.Length / 5000), (sorted.Length - 1) / 2);
        glitches = sorted[glitches] < sorted[^(glitches + 1)] ? glitches : 0;
        double margin = RangesBeyond * (sorted[^(glitches + 1)] - sorted[glitches]);
        double lowest = Math.Max(sorted[glitches] - margin, -1e18);
        double highest = Math.Min(sorted[^(glitches + 1)] + margin, 1e18);
        double[] usual = [.. sorted.Where(value => value >= lowest && value <= highest).DefaultIfEmpty()];
        double mean = usual.Average();
        double deviation =
            usual[0] == usual[^1] ? 0 : Math.Sqrt(usual.Average(value => (value - mean) * (value - mean)));
        var (commonest, count) = usual.CountBy(value => value).MaxBy(pair => pair.Value);
        float rest = count > 0.05 * usual.Length ? (float)commonest : GuardLimits.Never;
        return new Channel((float)lowest, (float)highest, (float)mean, deviation > 1e-30 ? (float)deviation : 0, rest);
    }

    private static double[] SortedValues(IReadOnlyList<Recording> recordings, int channel)
    {
        // Random rows, since evenly spaced ones could fall in step with the strides.
        double share = MostValuesSorted / recordings.Sum(recording => (double)recording.Rows);
        var dice = new Dice(channel);
        List<double> values = [];
        foreach (var recording in recordings)
        {
            for (int row = 0; row < recording.Rows; row++)
            {
                if (dice.Chance(share) && recording.IsIncluded(row) && float.IsFinite(recording.Sample(row)[channel]))
                {
                    values.Add(recording.Sample(row)[channel]);
                }
            }
        }

        values.Sort();
        return [.. values];
    }

    // For each few seconds: the most that each channel was suspected, then the longest hold of all, then at rest.
    private static List<float[]> Peaks(Recording recording, GuardLimits limits)
    {
        const double stretchS = 5;
        int channels = recording.Channels.Length;
        var guard = new Guard(limits);
        guard.Reset();
        List<float[]> peaks = [];
        double startS = double.NaN;
        for (int row = 0; row < recording.Rows; row++)
        {
            if (guard.Check(recording.TimesS[row], recording.Sample(row)) == Verdict.Distrust)
            {
                continue;
            }

            if (!(Math.Abs(recording.TimesS[row] - startS) < stretchS))
            {
                startS = recording.TimesS[row];
                peaks.Add(new float[channels + 2]);
            }

            float[] peak = peaks[^1];
            for (int channel = 0; channel < channels; channel++)
            {
                peak[channel] = Math.Max(peak[channel], guard.Stuck.SuspectS[channel]);
            }

            int together = channels + (guard.Stuck.AllResting ? 1 : 0);
            peak[together] = Math.Max(peak[together], guard.Stuck.AllHeldS);
        }

        return peaks;
    }

    // Not the very highest peak: a large set has a real fault in it somewhere.
    private static float Limit(float[][] peaks, int column)
    {
        double usualS = peaks.Length == 0 ? 0 : Quantile.Of(peaks.Select(peak => (double)peak[column]), 0.998);
        return usualS > EndlessHoldS ? GuardLimits.Never : (float)Math.Max(ShortestLimitS, HoldMargin * usualS);
    }

    private sealed record Channel(float Lowest, float Highest, float Mean, float Deviation, float Rest);
}
