using Locomode.Checks.Examining;
using Locomode.Data;
using Locomode.Data.Inspection;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Aligning;

namespace Locomode.Checks.Units;

/// <summary>
/// Finds recordings in which channels are many times larger or smaller than in the rest. Channels that share their
/// units are judged together first, and then each alone, for which it takes more.
/// </summary>
internal sealed class OtherUnits
{
    // An odd size is this many deviations of the others away, where those differ much.
    private const double LeastDeviations = 4.5;

    // Gravity is the same for everyone, so under half of a doubled range shows. An IMU that lacks an axis sees a part
    // of it, which changes with the strap.
    private const double GravityTimes = 1.65;
    private const double PartOfGravityTimes = 2.5;

    // An accelerometer whose length is under this share of its spread has had gravity taken out.
    private const double LeastGravityShare = 0.42;

    // An axis shares a vector's units if it has this much of its offset. With gravity, an offset under the first of
    // these times is the vector's, unless one axis is off by the second.
    private const double LeastAxisShare = 0.25;
    private const double SlightTimes = 3;
    private const double LoneAxisTimes = 5;

    // An unlabelled recording is no rest if it shakes by this share of what the livelier ones do.
    private const double LeastShaking = 0.4;

    // Sizes within these times of each other are in the same units; gravity's are closer.
    private const double AlikeTimes = 3;
    private const double ExactlyAlikeTimes = 1.5;

    // A group this many times smaller, with this share of the people, may be the one that is right.
    private const double RivalTimes = 4.5;
    private const double LeastRivalShare = 0.3;

    // Only so many recordings are tried as the centre of the usual size, or looked at for clipping, to save time.
    private const int MostCentres = 30;
    private const int MostLookedAt = 8;

    private readonly ExaminedSet _set;
    private readonly LabelPart[][] _parts;
    private readonly List<Odd> _found = [];
    private readonly bool[] _atRest;

    private OtherUnits(ExaminedSet set)
    {
        _set = set;
        _parts = [.. set.All.AsParallel().AsOrdered().Select(one => LabelPart.Of(one.Recording, set.HasPhases))];

        // With no labels, small movements may be rest, unless an accelerometer says otherwise.
        _atRest = [.. _parts.Select(own => own is [{ Label: LabelPart.Unlabelled }])];
    }

    public static Finding[] FindAndMend(ExaminedSet set) => set.All.Length < 2 ? [] : new OtherUnits(set).Run();

    private Finding[] Run()
    {
        var readings = Sensor
            .Find(_set.Channels)
            .SelectMany(sensor => sensor.Readings, (sensor, reading) => (sensor.IsImu, Reading: reading));
        var groups = readings
            .GroupBy(one => one.IsImu ? one.Reading.Channels[0] : -1 - (int)one.Reading.Quantity)
            .Select(same =>
                (
                    same.First().IsImu,
                    Channels: same.SelectMany(one => one.Reading.Channels).Intersect(_set.Comparable).ToArray()
                )
            )
            .Where(group => group.Channels.Length > 0)
            .OrderBy(group => _set.Quantities[group.Channels[0]] != Quantity.Acceleration);
        foreach (var (isVector, channels) in groups)
        {
            Judge(channels, isVector);
        }

        var byCause = _found.GroupBy(odd => (odd.Change.Meaning, Factor: Roster.Figure(odd.Change.Factor, 4)));
        return
        [
            .. byCause.Select(same => new Finding(
                FindingKind.Units,
                [.. same.GroupBy(odd => string.Join(',', odd.Members)).Select(alike => Describe([.. alike]))],
                _set.Roster,
                $"The cause may be {same.Key.Meaning}"
            )),
        ];
    }

    private void Judge(int[] channels, bool isVector)
    {
        var quantity = _set.Quantities[channels[0]];
        var lengthsToSpreads = _parts
            .SelectMany(own => own)
            .Select(part => part.Length(channels) / part.Spread(channels));
        bool hasGravity =
            quantity == Quantity.Acceleration && isVector && Quantile.Of(lengthsToSpreads, 0.5) > LeastGravityShare;
        var together = SizeOffsets.Of(_parts, part => hasGravity ? part.Length(channels)
            : isVector ? part.Spread(channels)
            : Math.Exp(
                Quantile.Of(channels.Select(channel => Math.Log(part.Spreads[channel])).Where(double.IsFinite), 0.5)
            ));
        int[] usual = Usual(together, channels);
        together = together.CentredOn(usual);
        var each = Array.ConvertAll(channels, channel =>
            SizeOffsets.Of(_parts, part => part.Spreads[channel]).CentredOn(usual)
        );
        bool isExact = hasGravity && channels.Length == 3;
        if (hasGravity)
        {
            NoteMovement(channels, together);
        }

        // One axis that is far off moves the whole vector, but leaves the other axes as they were.
        bool IsShared(int at) =>
            !isVector
            || each.All(own => !own.IsTelling[at] || !(own.Offsets[at] / together.Offsets[at] < LeastAxisShare))
            || (
                hasGravity
                && Math.Abs(together.Offsets[at]) < Math.Log(SlightTimes)
                && each.All(own => !(Math.Abs(own.Offsets[at]) > Math.Log(LoneAxisTimes)))
            );
        var (least, most) =
            isExact ? (GravityTimes, GravityTimes)
            : hasGravity ? (PartOfGravityTimes, PartOfGravityTimes)
            : Limits(quantity, channels.Length == 1);
        var odd = Outliers(together, least, most, IsShared, isExact, !hasGravity, channels);
        foreach (var (channel, own) in channels.Zip(each).Where(_ => channels.Length > 1))
        {
            (least, most) = Limits(quantity, isAlone: true);
            Outliers(own, least, most, at => !odd.Contains(at), isExact: false, isMovement: true, [channel]);
        }
    }

    // The least and the most that a size must be off by. People differ most in their muscles, and in single cells.
    private static (double Least, double Most) Limits(Quantity quantity, bool isAlone) =>
        (quantity, isAlone) switch
        {
            (Quantity.Emg, _) => (isAlone ? 80 : 30, 150),
            (Quantity.Load or Quantity.Unknown, true) => (6, 40),
            (_, true) => (6, 20),
            _ => (4.5, 6),
        };

    private void NoteMovement(int[] channels, SizeOffsets gravity)
    {
        double[] shaking =
        [
            .. _parts.Select(own => own is [var part] ? part.Spread(channels) / part.Length(channels) : double.NaN),
        ];
        double lively = Quantile.Of(shaking.Where(double.IsFinite), 0.75);
        for (int at = 0; at < shaking.Length; at++)
        {
            _atRest[at] &= !(double.IsFinite(gravity.Offsets[at]) && shaking[at] > LeastShaking * lively);
        }
    }

    // The recordings of the commonest size, each person counting alike.
    private int[] Usual(SizeOffsets sizes, int[] channels)
    {
        int[] telling = [.. Enumerable.Range(0, _parts.Length).Where(at => sizes.IsTelling[at])];
        if (telling is [])
        {
            return [];
        }

        // Either of two groups that are far apart may be the wrong one. If one meets its sensor's limit, it is that.
        var counts = telling.CountBy(at => _set.All[at].Subject).ToDictionary();
        int[] sorted = [.. telling.OrderBy(at => sizes.Offsets[at])];
        int[] few = [.. sorted.Where((_, place) => place % (1 + (sorted.Length / MostCentres)) == 0).Order()];
        int[] Near(int centre) =>
            Array.FindAll(sorted, at => Math.Abs(sizes.Offsets[at] - sizes.Offsets[centre]) < Math.Log(AlikeTimes));
        double Weight(int[] some) => Math.Round(some.Sum(at => 1.0 / counts[_set.All[at].Subject]), 6);
        int[] usual = Near(few.MaxBy(at => Weight(Near(at))));
        int[] smaller = Array.FindAll(sorted, at =>
            sizes.Offsets[at] < sizes.Offsets[usual[usual.Length / 2]] - Math.Log(RivalTimes)
        );
        bool areTooLarge =
            Weight(smaller) > LeastRivalShare * Weight(usual)
            && AreClipped(usual, channels)
            && !AreClipped(smaller, channels);
        return areTooLarge ? smaller : usual;
    }

    private bool AreClipped(int[] some, int[] channels)
    {
        int[] few = [.. some.Where((_, place) => place % (1 + (some.Length / MostLookedAt)) == 0)];
        return few.Count(at => channels.Any(channel => RecordingHealth.IsClipped(_set.All[at].Column(channel))))
            > few.Length / 2;
    }

    private HashSet<int> Outliers(
        SizeOffsets sizes,
        double least,
        double most,
        Func<int, bool> counts,
        bool isExact,
        bool isMovement,
        int[] channels
    )
    {
        double[] offsets = sizes.Offsets;
        int[] all = [.. Enumerable.Range(0, offsets.Length)];
        var usual = all.Where(at => sizes.IsTelling[at])
            .Select(at => Math.Abs(offsets[at]))
            .Where(offset => offset < Math.Log(least));
        double limit = Math.Clamp(
            LeastDeviations * ChannelSummary.DeviationsPerMad * (Quantile.Median(usual) ?? 0),
            Math.Log(least),
            Math.Log(most)
        );
        bool Tells(int at) => sizes.IsTelling[at] && counts(at) && !(isMovement && _atRest[at] && offsets[at] < 0);
        List<int> odd = [.. all.Where(at => Tells(at) && Math.Abs(offsets[at]) > limit).OrderBy(at => offsets[at])];
        HashSet<int> taken = [];
        while (odd.Count > 0)
        {
            // A cluster of like sizes, with the rest of its people's recordings if those are nearer to it than to the
            // usual.
            double width = Math.Log(isExact ? ExactlyAlikeTimes : AlikeTimes);
            int length =
                1 + odd.Zip(odd.Skip(1)).TakeWhile(pair => offsets[pair.Second] - offsets[pair.First] < width).Count();
            double centre = offsets[odd[length / 2]];
            var people = odd.Take(length).Select(at => _set.All[at].Subject).ToHashSet();
            odd.RemoveRange(0, length);
            bool IsNear(int at) =>
                Math.Abs(offsets[at] - centre) < Math.Abs(offsets[at]) && !odd.Contains(at) && !taken.Contains(at);

            // A recording at rest is also taken to be as those before and after it are.
            bool IsAmid(int at) => at > 0 && at + 1 < offsets.Length && IsNear(at - 1) && IsNear(at + 1);
            IEnumerable<int> OfPerson(IEnumerable<int> own) =>
                own.Where(Tells).All(IsNear)
                    ? own.Where(at => !taken.Contains(at) && (counts(at) || IsNear(at) || !sizes.IsTelling[at]))
                    : own.Where(at =>
                        sizes.IsTelling[at]
                            ? IsNear(at) && counts(at)
                            : !taken.Contains(at) && (IsNear(at) || IsAmid(at))
                    );
            int[] members =
            [
                .. all.GroupBy(at => _set.All[at].Subject)
                    .Where(own => people.Contains(own.Key))
                    .SelectMany(OfPerson)
                    .Order(),
            ];
            taken.UnionWith(members);
            Note(members, channels, Quantile.Median(members.Where(Tells).Select(at => offsets[at])) ?? centre, isExact);
        }

        return taken;
    }

    private void Note(int[] members, int[] channels, double offset, bool isExact)
    {
        var change = UnitHints.For(_set.Quantities[channels[0]], Math.Exp(offset), isExact);
        Parallel.ForEach(members, at =>
            Array.ForEach(channels, channel => _set.All[at].Mend(channel, value => value * change.Factor))
        );
        if (members.Length > 0)
        {
            _found.Add(new Odd(members, channels, change));
        }
    }

    private Case Describe(Odd[] alike)
    {
        var recordings = ExaminedSet.Originals(alike[0].Members.Select(at => _set.All[at]));
        string[] channels = _set.Named(alike.SelectMany(odd => odd.Channels));
        double factor = alike[0].Change.Factor;
        string text =
            $"{Names.List(channels, 24)} {(channels.Length == 1 ? "is" : "are")} about "
            + $"{Roster.Figure(Math.Max(factor, 1 / factor), 2)} times "
            + $"{(factor < 1 ? "larger" : "smaller")} in scale than in the rest";
        return new Case(recordings, channels, text)
        {
            Mends = _set.Roster.Mend(
                recordings,
                $"channels: {Roster.Listed(channels)}, factor: {Roster.Figure(factor, 4)}"
            ),
        };
    }

    private sealed record Odd(int[] Members, int[] Channels, UnitFactor Change);
}
