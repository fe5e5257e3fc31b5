using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Guarding;

namespace Locomode.Learning.Fitting;

/// <summary>Learns what healthy input looks like from the training recordings.</summary>
internal static class GuardFit
{
    private const int MostValuesSorted = 200_000;

    // A value is far out of range when it is this many times the usual range beyond either end of it.
    private const double RangesBeyond = 2;

    // Values beyond an empty stretch of this many ranges are wild, if they are so few or are codes for "missing".
    private const double WildGap = 3;
    private const double MostWildShare = 0.02;
    private const double MostCodedShare = 0.4;

    // A hold or a fall is suspect at this multiple of the greatest usual one; a hold never before the shortest limit.
    private const double Margin = 1.5;
    private const double ShortestLimitS = 0.25;

    // Channels that hold still for this long in healthy recordings can do so for any time.
    private const double EndlessHoldS = 1;

    // Just under the half second within which a fault must show; most swings are shorter.
    private const double PromptS = 0.485;

    // Of the time that a stance takes beyond a brisk one's. A slow wearer's swing is shorter than this allows.
    private const float SwingPerStance = 1.5f;

    // That of a stride of 4 s. How long a wearer's swing may be within this follows from their own strides.
    private const float LongestSwingS = 1.6f;

    // A load that falls by less than this many deviations is never suspect, however gently the training feet lifted.
    private const double GentlestFall = 0.5;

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
            Drift = Drift(channels),
            StuckAfterS = [.. channels.Select(_ => GuardLimits.Never)],
            FrozenAfterS = GuardLimits.Never,
            RestingAfterS = GuardLimits.Never,
            Unloading = channels.All(channel => channel.Deviation == 0 || channel.Rest != GuardLimits.Never)
                ? new UnloadingLimits(GuardLimits.Never, (float)(1 / sampleRateHz), GuardLimits.Never, SwingPerStance)
                : null,
            BridgeS = (float)Math.Max(0.055, 1.5 * slowestPeriodS),
            GapS = (float)GuardLimits.GapFor(slowestPeriodS),
        };
        Peak[] peaks = [.. run.Map(recordings.Count, index => Peaks(recordings[index], lenient)).SelectMany(p => p)];
        double restingS = Usual(peaks, peak => peak.RestingS);
        return lenient with
        {
            StuckAfterS = [.. channels.Select((_, channel) => HoldLimit(Usual(peaks, peak => peak.SuspectS[channel])))],
            FrozenAfterS = HoldLimit(Usual(peaks, peak => peak.FrozenS)),
            RestingAfterS = Math.Max(HoldLimit(restingS), lenient.Unloading is null ? 0 : LongestSwingS),
            Unloading = lenient.Unloading is null
                ? null
                : lenient.Unloading with
                {
                    SteepestDeviations = (float)Math.Max(GentlestFall, Margin * Usual(peaks, peak => peak.Fall)),
                    StillAfterS = restingS < PromptS ? (float)PromptS : HoldLimit(restingS),
                },
        };
    }

    // Cells drift by much the same amount, however little load one of them bears.
    private static float[] Drift(Channel[] channels)
    {
        const float driftDeviations = 0.4f;
        float? usual = channels.Where(one => one.Rest != GuardLimits.Never).Average(one => (float?)one.Deviation);
        return [.. channels.Select(one => driftDeviations * Math.Min(usual ?? 0, 3 * one.Deviation))];
    }

    private static Channel Describe(IReadOnlyList<Recording> recordings, int channel)
    {
        double[] sorted = WithoutWild(SortedValues(recordings, channel));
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

    private static double[] WithoutWild(double[] sorted)
    {
        if (sorted.Length < 50)
        {
            return sorted;
        }

        // A rare pulse or a switch also leaves a gap, but does not lie beyond a signal of many values.
        double[] uncoded = [.. sorted.Where(value => !MissingCode.LooksLikeOne(value))];
        if (uncoded.Length < (1 - MostCodedShare) * sorted.Length || uncoded.Distinct().Take(20).Count() < 20)
        {
            return sorted;
        }

        int first = (int)(MostWildShare * uncoded.Length);
        int last = uncoded.Length - 1 - first;
        if (uncoded[first] == uncoded[last])
        {
            return sorted;
        }

        double core = uncoded[last] - uncoded[first];
        while (
            last + 1 < uncoded.Length
            && uncoded[last + 1] - uncoded[last] <= WildGap * Math.Max(core, (uncoded[last] - uncoded[first]) / 4)
        )
        {
            last++;
        }

        while (
            first > 0
            && uncoded[first] - uncoded[first - 1] <= WildGap * Math.Max(core, (uncoded[last] - uncoded[first]) / 4)
        )
        {
            first--;
        }

        // A sensor's limit may look like a code, but lies close to the other values.
        double near = (uncoded[last] - uncoded[first]) / 4;
        return Array.FindAll(sorted, value => value >= uncoded[first] - near && value <= uncoded[last] + near);
    }

    private static double[] SortedValues(IReadOnlyList<Recording> recordings, int channel)
    {
        // Random rows, since evenly spaced ones could fall in step with the strides.
        double share = MostValuesSorted / recordings.Sum(recording => (double)recording.Rows);
        var random = new SeededRandom(channel);
        List<double> values = [];
        foreach (var recording in recordings)
        {
            for (int row = 0; row < recording.Rows; row++)
            {
                if (random.Chance(share) && recording.IsIncluded(row) && float.IsFinite(recording.Sample(row)[channel]))
                {
                    values.Add(recording.Sample(row)[channel]);
                }
            }
        }

        values.Sort();
        return [.. values];
    }

    private static List<Peak> Peaks(Recording recording, GuardLimits limits)
    {
        const double stretchS = 5;
        int channels = recording.Channels.Length;
        var guard = new Guard(limits);
        guard.Reset();
        List<Peak> peaks = [];
        double startS = double.NaN;
        for (int row = 0; row < recording.Rows; row++)
        {
            if (guard.Check(recording.TimesS[row], recording.Sample(row)) is Verdict.Bridge or Verdict.Distrust)
            {
                continue;
            }

            if (!(Math.Abs(recording.TimesS[row] - startS) < stretchS))
            {
                startS = recording.TimesS[row];
                peaks.Add(new Peak(channels));
            }

            peaks[^1].Raise(guard);
        }

        return peaks;
    }

    // Not the very highest peak: a large set has a real fault in it somewhere.
    private static double Usual(Peak[] peaks, Func<Peak, double> measure) =>
        peaks.Length == 0 ? 0 : Quantile.Of(peaks.Select(measure), 0.998);

    private static float HoldLimit(double usualS) =>
        usualS > EndlessHoldS ? GuardLimits.Never : (float)Math.Max(ShortestLimitS, Margin * usualS);

    /// <summary>The most that the guard saw of each thing that it watches, within a few seconds.</summary>
    private sealed class Peak(int channels)
    {
        public float[] SuspectS { get; } = new float[channels];

        public float FrozenS { get; private set; }

        public float RestingS { get; private set; }

        public float Fall { get; private set; }

        public void Raise(Guard guard)
        {
            var stuck = guard.Stuck;
            for (int channel = 0; channel < channels; channel++)
            {
                SuspectS[channel] = Math.Max(SuspectS[channel], stuck.SuspectS[channel]);
            }

            FrozenS = Math.Max(FrozenS, stuck.FrozenS);
            RestingS = Math.Max(RestingS, stuck.AllResting ? stuck.AllHeldS : 0);
            Fall = Math.Max(Fall, guard.Unloading?.Fall ?? 0);
        }
    }

    private sealed record Channel(float Lowest, float Highest, float Mean, float Deviation, float Rest);
}
