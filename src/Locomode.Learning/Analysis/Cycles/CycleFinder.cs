using System.Numerics;
using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>
/// Finds the gait cycle in unlabelled walking, looking ahead. The stride's length comes from the autocorrelation, and a
/// first phase from the channels' common swing. Then one mean stride for everyone and each walk's phase are refined in
/// turn, and what is at rest or unlike that stride is left out.
/// </summary>
internal static class CycleFinder
{
    // The phase hardly moves after so many rounds.
    private const int Rounds = 3;

    // Below this a mean stride has nothing to say, and the rate shows no shape.
    private const int LeastStrides = 6;
    private const double LeastRateHz = 10;

    // Against the mean stride. Stairs correlate with it at well over the first, and standing is under the second.
    private const double LeastLikeness = 0.2;
    private const double LeastSize = 0.2;

    // A step to one side or a rise from a chair resembles one stride, but not two.
    private const double LeastStridesInBout = 2;

    // The phase of a walk goes on at no less than this share of its stride's rate, and no more than one over it.
    private const double SlowestShare = 0.4;

    public static FoundCycle Find(IReadOnlyList<Recording> recordings, CycleZero? zero, TrainingRun run)
    {
        string[] channels = recordings.SharedChannels();
        recordings = [.. recordings.Select(recording => recording.WithChannels(channels))];
        zero?.ChannelIn(channels);
        bool[] isRawEmg = Stretch.RawEmgIn(recordings);
        Stretch[][] all =
        [
            .. run.Map(recordings.Count, at =>
                    recordings[at].RateHz >= LeastRateHz ? Stretch.In(recordings[at], isRawEmg).ToArray() : []
                )
                .SelectMany(own => own)
                .GroupBy(stretch => stretch.Recording.Subject, (_, own) => own.ToArray()),
        ];
        bool[] repeat = run.Map(all.Length, at => StrideTimes.Find(all[at]));
        Stretch[][] people = [.. all.Where((_, at) => repeat[at])];
        Stretch[] stretches = [.. people.SelectMany(own => own)];
        bool[][] repeating = Array.ConvertAll(stretches, stretch => stretch.IsWalking.ToArray());

        var shape = StrideShape.CommonSwing(Strides());
        for (int round = 0; round <= Rounds; round++)
        {
            run.ForEach(stretches.Length, at => shape.Follow(stretches[at]));
            shape = StrideShape.MeanOf(Strides());
            run.ForEach(stretches.Length, at => KeepWalking(stretches[at], repeating[at], shape));
        }

        // The last round may have left too few.
        _ = Strides();
        return new FoundCycle(recordings, stretches, zero);

        Complex[][][] Strides()
        {
            var found = run.Map(people.Length, at => people[at].SelectMany(StrideShape.StridesOf).ToArray());
            int count = found.Sum(own => own.Length);
            return count >= LeastStrides
                ? Array.FindAll(found, own => own.Length > 0)
                : throw new InputException($"No cycle can be found: {WhyNoStrides(recordings, all, count)}.");
        }
    }

    private static void KeepWalking(Stretch stretch, bool[] repeats, StrideShape shape)
    {
        foreach (var (tick, (likeness, size)) in shape.Compare(stretch).Index())
        {
            int after = Math.Max(tick, 1);
            double pace = (stretch.Phases[after] - stretch.Phases[after - 1]) * stretch.Periods[tick];
            stretch.IsWalking[tick] =
                repeats[tick]
                && likeness > LeastLikeness
                && size > LeastSize
                && pace is > SlowestShare and < 1 / SlowestShare;
        }

        foreach (var (start, end) in stretch.Bouts().ToList())
        {
            // Each tick was judged with half a stride on either side, so that much of a bout's edge may be rest.
            int first = start == 0 ? start : start + (int)(stretch.Periods[start] / 2);
            int last = end == stretch.Ticks ? end : end - (int)(stretch.Periods[end - 1] / 2);
            bool isLong = end - start == stretch.Ticks || end - start >= LeastStridesInBout * stretch.Periods[start];
            for (int tick = start; tick < end; tick++)
            {
                stretch.IsWalking[tick] = isLong && tick >= first && tick < last;
            }
        }
    }

    private static string WhyNoStrides(IReadOnlyList<Recording> recordings, Stretch[][] people, int strides)
    {
        Stretch[] all = [.. people.SelectMany(own => own)];
        double longestS = all.Select(stretch => stretch.Ticks / Stretch.RateHz).DefaultIfEmpty().Max();
        if (recordings.All(recording => recording.RateHz < LeastRateHz))
        {
            return $"the rate is under {LeastRateHz} Hz, too low to show a stride. Check --time-unit and --rate";
        }

        if (all.Length > 0 && all.All(stretch => stretch.Values.All(values => values.All(value => value == values[0]))))
        {
            return "every channel is constant";
        }

        return strides > 0 ? $"only {strides} strides repeat, and it takes {LeastStrides}. Record a longer walk"
            : longestS < 2 ? "no recording runs for 2 s without a break, so none holds two strides"
            : FormattableString.Invariant(
                $"there are no strides, as nothing repeats every {StrideTimes.ShortestS:F1} to {StrideTimes.LongestS} s"
            ) + ". The wearer may be at rest, or the unit of time wrong; --channels chooses the signals";
    }
}
