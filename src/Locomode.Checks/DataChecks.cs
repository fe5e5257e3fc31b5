using Locomode.Checks.Examining;
using Locomode.Checks.Mountings;
using Locomode.Checks.Signals;
using Locomode.Checks.Units;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Inspection;
using Locomode.Data.Recordings;

namespace Locomode.Checks;

/// <summary>
/// Everything that can be found wrong with recordings before any model is trained. It changes none of them.
/// </summary>
internal static class DataChecks
{
    /// <summary>One for each cause, worst first.</summary>
    public static Finding[] Of(IReadOnlyList<Recording> all)
    {
        Recording[] recordings = [.. all.Where(AsRecorded(all))];
        var roster = new Roster(recordings);
        List<Finding> findings = [.. Comparable(recordings, roster).SelectMany(Examine)];

        var notSignals = ChannelsOf(FindingKind.GivesAnswer).Select(pair => pair.Channel).ToHashSet();
        var disguised = ChannelsOf(FindingKind.MissingCode).Concat(ChannelsOf(FindingKind.WrappedCounts)).ToHashSet();
        findings.AddRange(ReadingFindings.Of(recordings, roster, notSignals.Contains));
        findings.AddRange(
            RecordingHealth.Findings(recordings, roster, (recording, channel) =>
                notSignals.Contains(channel) || disguised.Contains((recording.Place, channel))
            )
        );
        findings.AddRange(Lacking(recordings, roster));
        return [.. findings.OrderBy(finding => finding.Kind)];

        IEnumerable<(string Place, string Channel)> ChannelsOf(FindingKind kind) =>
            from finding in findings
            where finding.Kind == kind
            from one in finding.Cases
            from recording in one.Recordings
            from channel in one.Channels
            select (recording.Place, channel);
    }

    /// <summary>A file that is read once for each leg has its faults once, and is judged by the recorded leg.</summary>
    public static Func<Recording, bool> AsRecorded(IEnumerable<Recording> all)
    {
        var recorded = all.Where(one => one.Side != Mirror.Mirrored).Select(one => one.Place).ToHashSet();
        return one => one.Side != Mirror.Mirrored || !recorded.Contains(one.Place);
    }

    // Each step leaves the set as its advice would, and the later ones rely on that.
    private static Finding[] Examine(ExaminedSet set)
    {
        var giveaways = GiveawayColumns.FindAndLeaveOut(set);

        // A code looks like a leap, and either one like a large size.
        var codes = MissingCodes.FindAndMend(set);
        var wraps = Wraps.FindAndMend(set);
        var units = OtherUnits.FindAndMend(set);

        // In other units, sound values look wild.
        var wild = WildValues.FindAndMend(set);

        // Shapes can be compared only once all of that is out of them.
        return
        [
            .. giveaways,
            .. codes,
            .. wraps,
            .. units,
            .. wild,
            .. OtherMountings.Find(set),
            .. Duplicates.Find(set),
        ];
    }

    // All together on the channels that they share; or, if they share none, those of each layout.
    private static IEnumerable<ExaminedSet> Comparable(Recording[] recordings, Roster roster)
    {
        Recording[] filled = [.. recordings.Where(one => one.Values.Length > 0)];
        string[] common = [.. filled.FirstOrDefault()?.Channels.Where(name => filled.All(one => Has(one, name))) ?? []];
        return common is []
            ? filled
                .GroupBy(one => string.Join('\n', one.Channels))
                .Select(same => new ExaminedSet([.. same], same.First().Channels, roster))
            : [new ExaminedSet(filled, common, roster)];
    }

    private static Finding[] Lacking(Recording[] recordings, Roster roster)
    {
        var cases = recordings
            .SelectMany(recording => recording.Channels)
            .Distinct(Names.Comparer)
            .Select(channel => (Channel: channel, Without: recordings.Where(one => !Has(one, channel)).ToArray()))
            .Where(found => found.Without.Length > 0)
            .GroupBy(found => string.Join('\n', found.Without.Select(one => one.Place)))
            .Select(same => Describe(same.First().Without, [.. same.Select(found => found.Channel)]));
        return Finding.Of(
            FindingKind.LackingChannel,
            cases,
            roster,
            "Choose with 'channels', or join spellings with 'rename'"
        );

        static Case Describe(Recording[] without, string[] channels) =>
            new(
                without,
                channels,
                $"no channel {Names.List(channels.Select(name => $"'{name}'"), 24)}, which others have"
            );
    }

    private static bool Has(Recording recording, string channel) =>
        recording.Channels.Contains(channel) || Names.IndexOf(recording.Channels, channel) >= 0;
}
