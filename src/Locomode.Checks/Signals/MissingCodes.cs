using System.Globalization;
using Locomode.Checks.Examining;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Checks.Signals;

/// <summary>
/// Finds numbers that stand for "no value": one exact value that comes again and again, and is no reading.
/// </summary>
internal static class MissingCodes
{
    // How far a code lies from all other values, in the channel's usual ranges. Its looks may speak for it.
    private const double FarRanges = 3;
    private const double FarRangesOfLikely = 0.25;

    // Fewer are wild values, unless they are a code too large to be a reading, as -999 is.
    private const int LeastRepeats = 3;
    private const double LeastPlainCode = 998;

    // Near to an extreme, in usual ranges, or to a code, as a share of it.
    private const float NearShare = 0.05f;

    // Only in a channel that counts well upwards from 0 does -1 stand out.
    private const double LeastHighestBesideMinusOne = 5;

    // A code among true readings is this many times as common as its neighbours, and is mostly leapt to.
    private const double OverusedTimes = 8;
    private const double LeastLeapShare = 0.7;

    // A channel that is zero hardly more often than the whole row is never comes to rest there.
    private const double MostZerosPerLostRow = 1.2;

    private static readonly float[] Nines = [99, -99, 999, -999, 9999, -9999, 99999, -99999];

    public static Finding[] FindAndMend(ExaminedSet set)
    {
        List<Use> uses = [.. set.Signals.AsParallel().AsOrdered().SelectMany(channel => InChannel(set, channel))];
        uses.AddRange(set.All.SelectMany(one => Zeros(set, one)));

        // A logger writes its code in all channels, and in some of those it does not stand out.
        foreach (
            var own in uses.Where(use => MissingCode.LooksLikeOne(use.Code)).GroupBy(use => (use.In, use.Code)).ToList()
        )
        {
            var (one, code) = own.Key;
            int[] rows =
            [
                .. one.Column(own.First().Channel).Index().Where(row => row.Item == code).Select(row => row.Index),
            ];
            var others = set.Signals.Except(own.Select(use => use.Channel));
            uses.AddRange(
                others
                    .Where(channel => rows.All(row => one.Recording.Sample(row)[channel] == code))
                    .Select(channel => new Use(one, channel, code, rows.Length))
            );
        }

        uses.ForEach(use => use.In.Mend(use.Channel, value => value == use.Code ? double.NaN : value));
        var cases = uses.GroupBy(use => use.Code).Select(same => Describe(set, [.. same]));
        return Finding.Of(FindingKind.MissingCode, cases, set.Roster);
    }

    private static Case Describe(ExaminedSet set, Use[] uses)
    {
        var recordings = ExaminedSet.Originals(set.All.Intersect(uses.Select(use => use.In)));
        string[] channels = set.Named(uses.Select(use => use.Channel));
        string code = uses[0].Code.ToString(CultureInfo.InvariantCulture);
        int count = uses.Sum(use => use.Count);
        string text =
            $"{count} value{(count == 1 ? "" : "s")} of exactly {code} in {Names.List(channels, 24)}, "
            + "which looks like a code for a missing value";
        return new Case(recordings, channels, text)
        {
            Mends = set.Roster.Mend(recordings, $"channels: {Roster.Listed(channels)}, missing: {code}"),
            Details = [.. uses.Select(use => $"{use.In.Original.Place}: {use.Count} in {set.Channels[use.Channel]}")],
        };
    }

    private static List<Use> InChannel(ExaminedSet set, int channel)
    {
        var (low, high) = set.UsualRange(channel);
        List<Use> uses = [];
        foreach (var one in set.All.Where(one => one.Summaries[channel].IsSignal))
        {
            var own = one.Summaries[channel];
            double range = Math.Max(high - low, own.Share(0.95) - own.Share(0.05));
            var extremes = new[] { (own.Lowest, own.NextLowest), (own.Highest, own.NextHighest) }
                .Where(pair =>
                    StandsApart(pair.Item1, pair.Item2, range) && !IsReached(set, channel, pair.Item1, range)
                )
                .Select(pair => pair.Item1);
            float[] apart = [.. extremes.Union(IsMinusOne(set, one, channel) ? [-1] : [])];
            float[] among = Array.FindAll(Nines, code =>
                code >= own.Lowest && code <= own.Highest && !apart.Contains(code)
            );
            float[] values = apart.Length + among.Length == 0 ? [] : one.Column(channel);
            var codes = apart.Concat(among.Where(code => IsOverused(values, code)));
            uses.AddRange(codes.Select(code => new Use(one, channel, code, values.AsSpan().Count(code))));
        }

        var totals = uses.AggregateBy(use => use.Code, 0, (total, use) => total + use.Count).ToDictionary();
        return uses.FindAll(use =>
            totals[use.Code] >= LeastRepeats
            || (MissingCode.LooksLikeOne(use.Code) && Math.Abs(use.Code) > LeastPlainCode)
        );
    }

    private static bool StandsApart(float extreme, float next, double range) =>
        Math.Abs((double)extreme - next) > range * (MissingCode.LooksLikeOne(extreme) ? FarRangesOfLikely : FarRanges);

    // The limit of a sensor is also one exact value, but other values come near to it.
    private static bool IsReached(ExaminedSet set, int channel, float extreme, double range) =>
        !MissingCode.IsNines(extreme)
        && set.All.Select(one => one.Summaries[channel])
            .Any(own =>
                (own.Highest == extreme && extreme - own.NextHighest < NearShare * range)
                || (own.Lowest == extreme && own.NextLowest - extreme < NearShare * range)
            );

    private static bool IsMinusOne(ExaminedSet set, Examined one, int channel) =>
        one.Summaries[channel] is { Lowest: -1, NextLowest: >= 0 } own
        && own.Highest > LeastHighestBesideMinusOne
        && set.All.Count(other => other.Summaries[channel].Lowest == -1) <= Math.Max(1, set.All.Length / 2)
        && set.All.All(other => other.Summaries[channel].NextLowest >= 0);

    private static bool IsOverused(float[] values, float code)
    {
        int count = values.AsSpan().Count(code);
        if (count < 2 * LeastRepeats)
        {
            return false;
        }

        float near = NearShare * Math.Abs(code);
        float[] neighbours = Array.FindAll(values, value => value != code && Math.Abs(value - code) < near);
        double usual = neighbours is [] ? 1 : (double)neighbours.Length / neighbours.Distinct().Count();
        int[] arrivals =
        [
            .. Enumerable.Range(1, values.Length - 1).Where(row => values[row] == code && values[row - 1] != code),
        ];
        return count > OverusedTimes * usual
            && arrivals.Count(row => Math.Abs(values[row - 1] - code) > near) > LeastLeapShare * arrivals.Length;
    }

    // Rows of nothing but zeros, where some channel never else comes to rest at zero: a lost packet.
    private static IEnumerable<Use> Zeros(ExaminedSet set, Examined one)
    {
        int[] channels = [.. set.Signals.Where(channel => one.Summaries[channel].IsSignal)];
        if (channels.Count(channel => one.Summaries[channel].Lowest < 0) < 2 || channels.Length < 3)
        {
            return [];
        }

        int rows = 0;
        for (int row = 0; row < one.Recording.Rows; row++)
        {
            var sample = one.Recording.Sample(row);
            int zeros = 0;
            while (zeros < channels.Length && sample[channels[zeros]] == 0)
            {
                zeros++;
            }

            rows += zeros == channels.Length ? 1 : 0;
        }

        bool areLost =
            rows >= LeastRepeats
            && channels.Any(channel => one.Column(channel).AsSpan().Count(0f) < MostZerosPerLostRow * rows)
            && channels.Any(channel => set.Quantities[channel] != Quantity.Velocity);
        return areLost ? channels.Select(channel => new Use(one, channel, 0, rows)) : [];
    }

    private sealed record Use(Examined In, int Channel, float Code, int Count);
}
