using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting;
using Locomode.Learning.Fitting.Aligning;

namespace Locomode.Checks.Mountings;

/// <summary>
/// Finds people whose sensors are turned, exchanged or of the opposite sign, by laying each one's mean stride over that
/// of the rest as 'align' does. Files of a person that look flipped are taken as a wearer of their own.
/// </summary>
internal static class OtherMountings
{
    // Straps differ by less than this, and training makes up for them.
    private const double LeastTurnDeg = 42;

    // It takes two to outvote one.
    private const int LeastWearers = 3;

    public static Finding[] Find(ExaminedSet set)
    {
        var signs = set.All.Zip(FlippedSigns.In(set)).ToDictionary();
        bool IsSuspect(Examined one) => signs[one].IsTilted || signs[one].Flipped.Length > 0;
        Examined[][] wearers = [.. set.All.GroupBy(one => (one.Subject, IsSuspect(one))).Select(own => own.ToArray())];
        var accounts = wearers.Zip(Accounts(set, wearers)).ToDictionary();
        List<(Examined In, Account Account)> found = [];
        foreach (var person in wearers.GroupBy(own => own[0].Subject))
        {
            // Files with no strides go with the person's others, unless they are all that looks usual.
            var known = person.Select(own => accounts[own]).OfType<Account>().ToList();
            var change = known.Find(account => account.Text.Length > 0);
            bool isShared =
                change is not null && known.TrueForAll(account => account.Channels.SequenceEqual(change.Channels));
            foreach (var own in person)
            {
                bool goesWithOthers =
                    IsSuspect(own[0]) || known.Count > 1 || 2 * own.Length <= person.Sum(part => part.Length);
                var account = isShared && goesWithOthers ? change : accounts[own];
                found.AddRange(
                    account is { Text.Length: > 0 }
                        ? own.Select(one => (one, account))
                        : own.Where(one => signs[one].Flipped.Length > 0 && account is null)
                            .Select(one => (one, Negation(set.Named(signs[one].Flipped))))
                );
            }
        }

        var cases = found
            .GroupBy(one => (one.Account.Text, one.Account.Mend))
            .Select(same =>
            {
                var recordings = ExaminedSet.Originals(set.All.Intersect(same.Select(one => one.In)));
                return new Case(recordings, same.First().Account.Channels, $"against the rest, {same.Key.Text}")
                {
                    Mends = same.Key.Mend.Length == 0 ? [] : set.Roster.Mend(recordings, same.Key.Mend),
                };
            });
        return Finding.Of(
            FindingKind.Mounting,
            cases,
            set.Roster,
            "A sensor may have been worn another way round, or on the other leg"
        );
    }

    private static Account Negation(string[] channels) =>
        new(
            channels,
            Mounting.OppositeSign(channels),
            $"channels: {Roster.Listed(channels)}, factor: -1"
        );

    // Null for a wearer whose walk is not found, or is not understood.
    private static Account?[] Accounts(ExaminedSet set, Examined[][] wearers)
    {
        int[] channels =
        [
            .. set.Comparable.Where(channel =>
                set.Quantities[channel] != Quantity.Emg
                && set.All.Any(one => one.Summaries[channel].IsSignal)
            ),
        ];
        var strides =
            channels is [] || wearers.Length < LeastWearers ? [] : WalkSamples.Strides(set, wearers, channels);
        MeanStride[] known = [.. strides.OfType<MeanStride>()];
        if (known.Length < LeastWearers)
        {
            return new Account?[wearers.Length];
        }

        string[] names = set.Named(channels);
        var walk = UsualWalkFit.Of(
            "",
            [.. known.Where((_, at) => at % (1 + ((known.Length - 1) / UsualWalkFit.MostPeople)) == 0)],
            names
        );
        var search = new MountingSearch(walk, names);
        return
        [
            .. strides
                .AsParallel()
                .AsOrdered()
                .Select(stride =>
                    stride is null ? null
                    : search.FitsAsWorn(stride) ? Account.None
                    : Describe(WalkComparison.Of(search, stride), names)
                ),
        ];
    }

    private static Account? Describe(WalkComparison comparison, string[] names)
    {
        // Units are found elsewhere, from all of each recording.
        var mounting = new Mounting([.. comparison.Mounting.Matches.Select(Slight)]);

        // Some gait is unlike the rest however it is turned, so a change must leave it as like as a usual person's is.
        if (!mounting.Changes || mounting.Misfit > WalkComparison.CloseMisfit)
        {
            return mounting.Changes || !comparison.Fits ? null : Account.None;
        }

        var differences = mounting.Differences(names);
        string[] channels = [.. names.Intersect(differences.SelectMany(one => one.Channels))];
        string text = string.Join(", and ", differences.Select(one => one.Text));
        if (comparison.Rival is not null)
        {
            return new Account(
                channels,
                $"{text}, or is otherwise worn differently: the walk fits more than one account",
                ""
            );
        }

        if (Array.TrueForAll(differences, one => one.Kind == "sign"))
        {
            return Negation(channels);
        }

        var sums = mounting
            .Matches.Where(match => match.Changes)
            .SelectMany(match => match.Rows())
            .Select(row => Sum(row, names));
        return new Account(channels, text, $"from: {{{string.Join(", ", sums.OfType<string>())}}}");

        static SensorMatch Slight(SensorMatch match) =>
            match with
            {
                Factors = Array.ConvertAll(match.Factors, _ => UnitFactor.None),
                Turn = Turns.Degrees(match.Turn) < LeastTurnDeg ? System.Numerics.Matrix4x4.Identity : match.Turn,
            };
    }

    // Null for a channel that stays as it is.
    private static string? Sum((int Output, int[] Inputs, float[] Weights) row, string[] names)
    {
        var terms = row
            .Inputs.Zip(row.Weights, (input, weight) => (Name: names[input], Weight: Math.Round(weight, 3)))
            .Where(term => term.Weight != 0)
            .ToList();
        string output = names[row.Output];
        var weighted = terms.Select(term => $"{Roster.Quoted(term.Name)}: {Roster.Figure(term.Weight)}");
        string source = terms switch
        {
            [{ Weight: 1 } only] => Roster.Quoted(only.Name),
            [{ Weight: -1 } only] => Roster.Quoted($"-{only.Name}"),
            _ => $"{{{string.Join(", ", weighted)}}}",
        };
        return source == Roster.Quoted(output) ? null : $"{Roster.Quoted(output)}: {source}";
    }

    private sealed record Account(string[] Channels, string Text, string Mend)
    {
        public static Account None { get; } = new([], "", "");
    }
}
