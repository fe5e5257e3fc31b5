using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Mending;

namespace Locomode.Checks.Signals;

/// <summary>Finds channels that leap from one end of their range to the other: unsigned counts, and angles.</summary>
internal static class Wraps
{
    // The range that an angle never enters is found to 10 degrees.
    private const int Sectors = 36;

    // Counts are looked at only if they leap over most of a range of 8 bits or more.
    private const double LeastCount = 200;

    // In turns: the rounding at the ends of a range, a step too large for a limb, and one that is a wrap. The largest
    // step, and nearly all that are too large, must be wraps.
    private const double Rounding = 0.002;
    private const double LeapTurns = 0.25;
    private const double WrapTurns = 0.8;
    private const double LargestStepTurns = 0.9;
    private const double LeastWrapShare = 0.9;

    public static Finding[] FindAndMend(ExaminedSet set) =>
        [
            .. Finding.Of(FindingKind.WrappedCounts, Counts(set), set.Roster),
            .. Finding.Of(
                FindingKind.WrappedAngle,
                set.Signals.ToArray().Select(channel => Angle(set, channel)).OfType<Case>(),
                set.Roster,
                "Training makes such angles continuous, but only if everyone's have the same range"
            ),
        ];

    private static IEnumerable<Case> Counts(ExaminedSet set)
    {
        var jumping =
            from one in set.All
            from channel in set.Signals
            let own = one.Summaries[channel]
            where own.Lowest >= 0 && own.LargestStep > WrappedCounts.JumpShare * own.Highest && own.Highest > LeastCount
            let bits = WrappedCounts.BitsOf(one.Column(channel))
            where bits is not null
            group (In: one, Channel: channel) by bits.Value;
        foreach (var same in jumping.ToList())
        {
            // Where a channel stays below zero it never jumps, and is wrapped all the same.
            int bits = same.Key;
            var people = same.Select(use => use.In.Subject).ToHashSet();
            var sensors = Sensor
                .Find(set.Channels)
                .Where(sensor => same.Any(use => sensor.Channels.Contains(use.Channel)));
            int[] channels = [.. sensors.SelectMany(sensor => sensor.Channels)];
            var wrapped = set
                .All.Where(one => people.Contains(one.Subject))
                .SelectMany(one => channels.Select(channel => (In: one, Channel: channel)))
                .Where(use =>
                    use.In.Summaries[use.Channel] is { Lowest: >= 0 } own
                    && own.Highest >= 1L << (bits - 1)
                    && own.Highest <= 1L << bits
                )
                .ToList();
            wrapped.ForEach(use => use.In.Mend(use.Channel, new ChannelMend("", MendRule.SignedBits, bits).Apply));
            var recordings = ExaminedSet.Originals(wrapped.Select(use => use.In));
            string[] names = set.Named(wrapped.Select(use => use.Channel));
            yield return new Case(recordings, names, WrappedCounts.Describe(names, bits, 24))
            {
                Mends = set.Roster.Mend(recordings, $"channels: {Roster.Listed(names)}, signed_bits: {bits}"),
            };
        }
    }

    private static Case? Angle(ExaminedSet set, int channel)
    {
        if (set.Quantities[channel] is not (Quantity.Angle or Quantity.Unknown))
        {
            return null;
        }

        foreach (double turn in new[] { 360, Math.Tau })
        {
            Examined[] jumping = [.. set.All.Where(one => Jumps(one, channel, turn))];
            if (jumping.Length > 0)
            {
                return Describe(set, channel, turn, jumping);
            }
        }

        return null;
    }

    // A pressure cell may happen to span 360 too, but it also takes steps of other sizes.
    private static bool Jumps(Examined one, int channel, double turn)
    {
        var own = one.Summaries[channel];
        double slack = Rounding * turn;
        bool fits = own.Lowest >= (-turn / 2) - slack && own.Highest <= (own.Lowest < -slack ? turn / 2 : turn) + slack;
        if (!fits || own.LargestStep < LargestStepTurns * turn || !own.IsSignal)
        {
            return false;
        }

        float[] values = one.Column(channel);
        float[] leaps =
        [
            .. values
                .Zip(values.Skip(1), (before, after) => Math.Abs(after - before))
                .Where(step => step > LeapTurns * turn),
        ];
        return leaps.Count(step => step > WrapTurns * turn) >= LeastWrapShare * leaps.Length;
    }

    private static Case Describe(ExaminedSet set, int channel, double turn, Examined[] jumping)
    {
        string name = set.Channels[channel];
        var recordings = ExaminedSet.Originals(jumping);
        string text = $"{name} jumps by {(turn == 360 ? "360" : "2 pi")}, as an angle does when it wraps";
        if (Start(set, channel, turn, jumping) is not double start)
        {
            set.Signals.Remove(channel);
            return new Case(recordings, [name], $"{text}; it goes right round");
        }

        // A recording that stays beyond the jump needs the mend too.
        var mend = new ChannelMend(name, MendRule.Wrap, start, start + turn);
        var people = recordings.Subjects();
        Examined[] outside = [.. set.All.Where(one => people.Contains(one.Subject))];
        Array.ForEach(outside, one => one.Mend(channel, mend.Apply));
        string range = $"wrap: [{Roster.Figure(start, 7)}, {Roster.Figure(start + turn, 7)}]";
        return new Case(recordings, [name], text)
        {
            Mends = set.Roster.Mend(ExaminedSet.Originals(outside), $"channels: {Roster.Listed([name])}, {range}"),
        };
    }

    // The middle of the widest arc that the angle never enters, below where the other recordings lie. Null if none.
    private static double? Start(ExaminedSet set, int channel, double turn, Examined[] jumping)
    {
        bool[] entered = new bool[Sectors];
        foreach (float value in jumping.SelectMany(one => one.Column(channel)).Where(float.IsFinite))
        {
            entered[(int)Math.Floor(((value / turn) + 1) * Sectors) % Sectors] = true;
        }

        int Free(int first) => Enumerable.Range(first, Sectors).TakeWhile(sector => !entered[sector % Sectors]).Count();
        int widest = Enumerable.Range(0, Sectors).MaxBy(Free);
        double start = (widest + (Free(widest) / 2)) * turn / Sectors;
        var others = set.All.Except(jumping).Select(one => one.Summaries[channel].Share(0.5)).Where(double.IsFinite);
        double usual = Quantile.Median(others) ?? 0;
        return Free(widest) < 2 ? null : start + (turn * Math.Floor((usual - start) / turn));
    }
}
