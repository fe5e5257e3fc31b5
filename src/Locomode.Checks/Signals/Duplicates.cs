using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Checks.Signals;

/// <summary>
/// Finds one recording under two people, in linear time. Moments are filed under what no trimming or change of clock
/// alters: the exact values of some rows, and the rounded, smoothed values at each peak. Two recordings with moments
/// under the same key are then laid over one another there, and are one if they agree as no two walks do.
/// </summary>
internal sealed class Duplicates
{
    // The values at a peak are rounded to this share of a channel's usual range.
    private const double Grain = 0.04;

    // Each moment is paired with this many earlier ones under its key, and each pair of recordings has this many tries.
    private const int MostRivals = 3;
    private const int MostTries = 4;

    // One less the correlation. With few channels or little time, two walks come nearer by chance.
    private const double LargestMisfit = 0.004;
    private const double TellingChannelSeconds = 30;

    // As many as one IMU has. More would cost time and tell no more.
    private const int MostChannels = 6;

    // It takes about a stride to tell two walks apart, and a few either way settle it.
    private const double LeastSeconds = 1.5;
    private const double ReachS = 4;

    // Slower than this, a recording has no shape within a stride.
    private const double LeastRateHz = 5;

    // The allowed misfit shrinks with less time than that, by this power: a little slower than in proportion.
    private const double ShortnessPower = 0.7;

    // In a channel's usual range: a peak that is more than noise, and a movement that is more than rest.
    private const double LeastPeak = 0.1;
    private const double LeastMovement = 0.02;

    // One row in so many is filed. Short recordings file more, and lead with every channel, to be met at all.
    private const int RowsPerMoment = 64;
    private const int RowsPerMomentIfShort = 8;
    private const int ShortRows = 1000;
    private const double ShortS = 20;

    // A copy's clock may be wrong by a factor of two, or a little more.
    private const double MostStretch = 2.5;

    // Of two whose lengths differ by more than rounding, the shorter is taken for the copy.
    private const double ShorterShare = 0.99;

    private readonly Examined[] _all;
    private readonly Trace[] _traces;
    private readonly int[] _channels;
    private readonly double[] _ranges;

    private Duplicates(ExaminedSet set, int[] channels)
    {
        _channels = channels;
        _all =
        [
            .. set.All.Where(one =>
                one.Recording.RateHz >= LeastRateHz && one.Recording.Rows * one.Recording.PeriodS > LeastSeconds
            ),
        ];
        bool[] isRaw = [.. channels.Select(channel => set.Quantities[channel] == Quantity.Emg)];
        _traces = [.. _all.AsParallel().AsOrdered().Select(one => new Trace(one.Recording, channels, isRaw))];
        _ranges =
        [
            .. channels.Select(set.UsualRange).Select((usual, at) => (usual.High - usual.Low) / (isRaw[at] ? 2 : 1)),
        ];
    }

    public static Finding[] Find(ExaminedSet set)
    {
        // Joint angles and gyroscopes are smoother than accelerometers, and so come first.
        int[] channels =
        [
            .. set
                .Signals.Where(channel => set.UsualRange(channel) is var (low, high) && high > low)
                .OrderBy(channel => set.Quantities[channel] == Quantity.Acceleration)
                .Take(MostChannels),
        ];
        if (channels is [] || set.All.All(one => one.Subject == set.All[0].Subject))
        {
            return [];
        }

        var pairs = new Duplicates(set, channels)
            .Pairs()
            .Select(pair =>
                pair.First.DurationS < ShorterShare * pair.Second.DurationS
                    ? (Kept: pair.Second, Copy: pair.First)
                    : (Kept: pair.First, Copy: pair.Second)
            )
            .ToList();
        string[] mends = set.Roster.SetAside([
            .. pairs.Select(pair => pair.Copy).Distinct<Recording>(ReferenceEqualityComparer.Instance),
        ]);
        var cases = pairs.Select(pair => new Case(
            [pair.Copy],
            set.Named(channels),
            $"the same recording as {pair.Kept.Place}, under {pair.Copy.Subject} and under {pair.Kept.Subject}"
        )
        {
            Mends = mends,
        });
        const string advice = "A model is then scored on what it was trained on. Check whose it is, and keep one";
        return Finding.Of(FindingKind.Duplicate, cases, set.Roster, advice);
    }

    private IEnumerable<(Recording First, Recording Second)> Pairs()
    {
        Dictionary<long, List<Moment>> filed = [];
        Dictionary<long, List<Meeting>> meetings = [];
        var moments = Enumerable
            .Range(0, _all.Length)
            .AsParallel()
            .AsOrdered()
            .Select(at => RowMoments(at).Concat(PeakMoments(at)).ToList());
        foreach (var moment in moments.AsEnumerable().SelectMany(own => own))
        {
            var earlier = filed.TryGetValue(moment.Key, out var known) ? known : filed[moment.Key] = [];
            foreach (var rival in earlier.Where(one => _all[one.Recording].Subject != _all[moment.Recording].Subject))
            {
                long pair = ((long)rival.Recording * _all.Length) + moment.Recording;
                (meetings.TryGetValue(pair, out var met) ? met : meetings[pair] = []).Add(new Meeting(rival, moment));
            }

            if (earlier.Count == MostRivals)
            {
                earlier.RemoveAt(0);
            }

            earlier.Add(moment);
        }

        return meetings
            .Values.Where(AreOne)
            .Select(met => (_all[met[0].First.Recording].Original, _all[met[0].Second.Recording].Original));
    }

    // Rows are chosen by their own values, so that a trimmed copy chooses the same.
    private List<Moment> RowMoments(int at)
    {
        var recording = _all[at].Original.WithChannels(_all[at].Recording.Channels);
        int every = recording.Rows < ShortRows ? RowsPerMomentIfShort : RowsPerMoment;
        List<Moment> moments = [];
        ulong last = 0;
        for (int row = 0; row < recording.Rows; row++)
        {
            ulong hash = 0;
            var sample = recording.Sample(row);
            foreach (int channel in _channels)
            {
                hash = Mixed(hash, BitConverter.SingleToInt32Bits(sample[channel]));
            }

            ulong key = Mixed(last, (long)hash);
            if (hash != last && (key >> 40) % (ulong)every == 0)
            {
                moments.Add(new Moment((long)key, at, row * recording.PeriodS * Trace.RateHz));
            }

            last = hash;
        }

        return moments;
    }

    // With few channels, the following peaks make up the key. Each is filed on two grids, lest it lie on a line of one.
    private List<Moment> PeakMoments(int at)
    {
        var trace = _traces[at];
        int following = (MostChannels - 1) / _channels.Length;
        List<Moment> moments = [];
        for (
            int leader = 0;
            leader < Math.Min(_channels.Length, trace.Points < ShortS * Trace.RateHz ? MostChannels : 2);
            leader++
        )
        {
            var peaks = trace.Peaks(leader, LeastPeak * _ranges[leader]);
            for (int index = 0; index < 2 * (peaks.Count - following); index++)
            {
                var (peak, grid) = Math.DivRem(index, 2);
                ulong key = (ulong)((2 * leader) + grid + 1);
                for (int part = 0; part < (following + 1) * _channels.Length; part++)
                {
                    var (later, column) = Math.DivRem(part, _channels.Length);
                    key = Mixed(
                        key,
                        (long)
                            Math.Floor(
                                (trace.At(column, peaks[peak + later]) / (Grain * _ranges[column]))
                                    + 0.25
                                    + (grid / 2.0)
                            )
                    );
                }

                moments.Add(new Moment((long)key, at, peaks[peak]));
            }
        }

        return moments;
    }

    private static ulong Mixed(ulong hash, long part)
    {
        hash = (hash + (ulong)part + 0x632BE59BD9B4E019) * 0x9E3779B97F4A7C15;
        return hash ^ (hash >> 29);
    }

    // The second's clock may run as the first's, or as its rows do, or as two meetings suggest.
    private bool AreOne(List<Meeting> met)
    {
        double byRows =
            _all[met[0].Second.Recording].Recording.PeriodS / _all[met[0].First.Recording].Recording.PeriodS;
        var offsets = met.CountBy(Offset).ToDictionary();
        var likeliest = met.OrderByDescending(one => offsets[Offset(one)]).Take(MostTries / 2);
        var spread = Enumerable.Range(0, MostTries).Select(step => met[step * met.Count / MostTries]);
        var stretches = met.Zip(met.Skip(Math.Max(1, met.Count / 8)), (one, other) =>
            (other.Second.Point - one.Second.Point) / (other.First.Point - one.First.Point)
        );
        double suggested = Quantile.Median(stretches.Where(stretch => stretch is > 1 / MostStretch and < MostStretch))
            ?? 1;
        return likeliest
            .Union(spread)
            .Any(one => new[] { 1, Math.Round(byRows, 4), suggested }.Distinct().Any(stretch => Agree(one, stretch)));

        static int Offset(Meeting one) => (int)Math.Round((one.Second.Point - one.First.Point) / 4);
    }

    private bool Agree(Meeting meeting, double stretch)
    {
        var (first, second) = (_traces[meeting.First.Recording], _traces[meeting.Second.Recording]);
        var (here, there) = (meeting.First.Point, meeting.Second.Point);
        const int edge = 4;
        double reach = ReachS * Trace.RateHz;
        double before = Math.Min(reach, Math.Min(here, there / stretch) - edge);
        double after = Math.Min(reach, Math.Min(first.Points - here, (second.Points - there) / stretch) - edge);
        double seconds = (before + after) / Trace.RateHz;
        double allowed =
            LargestMisfit * Math.Pow(Math.Min(1, seconds * _channels.Length / TellingChannelSeconds), ShortnessPower);
        double misfit = 0;
        int moving = 0;
        for (
            int column = 0;
            column < _channels.Length && seconds >= LeastSeconds && misfit <= allowed * _channels.Length;
            column++
        )
        {
            var (own, theirs, both) = (default(Moments), default(Moments), 0.0);
            var (ownStart, theirStart) = (first.At(column, here), second.At(column, there));
            for (double step = -before; step <= after; step += 2)
            {
                double one = first.At(column, here + step) - ownStart;
                double other = second.At(column, there + (step * stretch)) - theirStart;
                own.Add((float)one);
                theirs.Add((float)other);
                both += one * other;
            }

            if (own.Deviation > 0 || theirs.Deviation > 0)
            {
                double correlation =
                    ((both / own.Count) - (own.Mean * theirs.Mean)) / (own.Deviation * theirs.Deviation);
                misfit += double.IsFinite(correlation) ? 1 - correlation : 1;
                moving += own.Deviation > LeastMovement * _ranges[column] || Math.Abs(1 - correlation) < 1e-6 ? 1 : 0;
            }
        }

        return 2 * moving >= _channels.Length && misfit <= allowed * moving;
    }

    private sealed record Moment(long Key, int Recording, double Point);

    private sealed record Meeting(Moment First, Moment Second);
}
