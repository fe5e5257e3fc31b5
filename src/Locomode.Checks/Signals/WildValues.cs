using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Checks.Signals;

/// <summary>Finds a few values that lie far beyond all the others, as a torn packet leaves them.</summary>
internal static class WildValues
{
    // In the channel's usual ranges, beyond either end of it. The jolt of a step and a burst of EMG reach far.
    private const double FarRanges = 5;
    private const double FarRangesOfJolts = 8;
    private const double FarRangesOfEmg = 15;

    // True readings thin out towards their extremes. Wild ones begin at this multiple of the last true one's distance.
    private const double LeastLeap = 2;

    // This many times further out than the limit, a value is wild with no gap before it.
    private const double PlainlyWildTimes = 10;

    // More of them than this are another state of the sensor, and not a few torn packets.
    private const double MostShare = 0.1;

    public static Finding[] FindAndMend(ExaminedSet set)
    {
        List<Case> cases = [];
        foreach (int channel in set.Signals)
        {
            var usual = set.UsualRange(channel);
            double far = set.Quantities[channel] switch
            {
                Quantity.Emg => FarRangesOfEmg,
                Quantity.Acceleration => FarRangesOfJolts,
                _ => FarRanges,
            };
            Outliers[] found = [.. set.All.Select(one => In(one, channel, usual, far)).OfType<Outliers>()];
            if (found.Length > 0)
            {
                cases.Add(Describe(set, channel, found));
            }
        }

        return Finding.Of(FindingKind.WildValues, cases, set.Roster);
    }

    private static Outliers? In(Examined one, int channel, (double Low, double High) usual, double far)
    {
        var own = one.Summaries[channel];
        double low = Math.Min(usual.Low, own.Share(0.1));
        double high = Math.Max(usual.High, own.Share(0.9));
        double Distance(float value) => Math.Max(low - value, value - high) / (high - low);
        if (!own.IsSignal || !(Math.Max(Distance(own.Lowest), Distance(own.Highest)) > far))
        {
            return null;
        }

        float[] beyond =
        [
            .. one.Column(channel).Where(value => float.IsFinite(value) && Distance(value) > 0).OrderBy(Distance),
        ];
        double last = 0;
        foreach (var (index, value) in beyond.Index())
        {
            double distance = Distance(value);
            if (distance > far && (distance > LeastLeap * last || distance > PlainlyWildTimes * far))
            {
                double reach = (last + Math.Min(distance, 2 * Math.Max(far, last))) / 2 * (high - low);
                int count = beyond.Length - index;
                return count > MostShare * own.Count
                    ? null
                    : new Outliers(one, count, beyond[^1], low - reach, high + reach);
            }

            last = distance;
        }

        return null;
    }

    private static Case Describe(ExaminedSet set, int channel, Outliers[] found)
    {
        string name = set.Channels[channel];
        double lowest = found.Min(one => one.Lowest);
        double highest = found.Max(one => one.Highest);
        Array.ForEach(found, one =>
            one.In.Mend(channel, value => value < one.Lowest || value > one.Highest ? double.NaN : value)
        );
        var recordings = ExaminedSet.Originals(found.Select(one => one.In));
        int count = found.Sum(one => one.Count);
        string furthest = Roster.Figure(found.MaxBy(one => Math.Abs(one.Furthest))!.Furthest, 4);
        string range = $"range: [{Roster.Figure(lowest, 4)}, {Roster.Figure(highest, 4)}]";
        return new Case(
            recordings,
            [name],
            $"{count} wild value{(count == 1 ? "" : "s")} in {name}, as far out as {furthest}"
        )
        {
            Mends = set.Roster.Mend(recordings, $"channels: {Roster.Listed([name])}, {range}"),
            Details = [.. found.Select(one => $"{one.In.Original.Place}: {one.Count} in {name}")],
        };
    }

    private sealed record Outliers(Examined In, int Count, float Furthest, double Lowest, double Highest);
}
