using System.Globalization;
using Locomode.Data.Mending;
using Locomode.Mending;
using Locomode.Storage;

namespace Locomode.Data.Recordings;

/// <summary>Which of some recordings' mends a model that is trained on them carries, and which it cannot.</summary>
/// <param name="Mends">Those that a device can make and that are for everyone, in order.</param>
/// <param name="LeftBehind">The others in words, each with its reason. No path is in them.</param>
internal sealed record CarriedMends(ValueMend[] Mends, string[] LeftBehind)
{
    public static CarriedMends Of(IReadOnlyList<Recording> recordings)
    {
        var made = recordings
            .Select(one => (one.Subject, Made: one.Notes.Mended.Of(Spelled(one, recordings[0]))))
            .ToList();
        var common = made.Select(one => ForEveryone(one.Made)).Aggregate(Shared);
        var (carried, behind) = Split(
            common,
            [.. recordings.SelectMany(one => Spelled(one, recordings[0])).Distinct()]
        );
        var others = made.SelectMany(one => Beyond(one.Made, common), (one, mend) => (one.Subject, Made: mend))
            .GroupBy(one => (one.Made.Mend, one.Made.IsOnlyInFile), one => one.Subject)
            .Select(same =>
                (
                    same.Key.Mend,
                    Reason: same.Key.IsOnlyInFile
                        ? "the files were written with it"
                        : $"it is only for recordings of {Names.List(same.Distinct(), 6)}"
                )
            );
        return new CarriedMends(
            carried,
            [
                .. Worded(behind.Concat(others)),
                .. Shifts(made.Select(one => one.Made)),
                .. Renames(made.Select(one => one.Made)),
            ]
        );
    }

    /// <summary>A model's own, for one that is fitted to further recordings, whose other mends stay behind.</summary>
    public static CarriedMends Kept(Model model, IEnumerable<Recording> recordings)
    {
        var foreign = recordings.SelectMany(one => new RemainingMends(model, one.Notes.Mended).Foreign).Distinct();
        var behind = model.Parts.Provenance.MendsLeftBehind;
        var added = ValueMends
            .Texts(foreign)
            .Select(text => $"{text}: the recordings that it was last fitted to had it");
        return new CarriedMends(model.Parts.Mends, [.. behind.Union(added)]);
    }

    public ModelParts In(ModelParts parts) =>
        parts with
        {
            Mends = Mends,
            Provenance = parts.Provenance with { MendsLeftBehind = LeftBehind },
        };

    private static string[] Spelled(Recording recording, Recording first) =>
        Array.ConvertAll(recording.Channels, name =>
            first.Channels.ElementAtOrDefault(Names.IndexOf(first.Channels, name)) ?? name
        );

    private static List<ValueMend> ForEveryone(MendsMade made) =>
        [.. made.Values.Where(one => one is { IsScoped: false, IsOnlyInFile: false }).Select(one => one.Mend)];

    // A mend that stands twice counts twice.
    private static List<ValueMend> Shared(List<ValueMend> some, List<ValueMend> others) => some.FindAll(others.Remove);

    private static MadeMend[] Beyond(MendsMade made, List<ValueMend> common)
    {
        List<ValueMend> unseen = [.. common];
        return Array.FindAll(made.Values, one => one.IsScoped || one.IsOnlyInFile || !unseen.Remove(one.Mend));
    }

    // From the last to the first. A channel that the device must give as mended has had all its earlier mends too.
    private static (ValueMend[] Carried, Stack<(ValueMend, string)> Behind) Split(
        List<ValueMend> common,
        string[] channels
    )
    {
        Stack<ValueMend> carried = [];
        Stack<(ValueMend, string)> behind = [];
        HashSet<string> givenMended = [];
        foreach (var mend in Enumerable.Reverse(common))
        {
            string[] strangers = [.. mend.Channels.Except(channels)];
            string? reason = mend switch
            {
                _ when strangers.Length > 0 => $"the model has no channel {Names.List(strangers, 4)}",
                _ when !FitsFloats(mend) => "a device's 32-bit floats cannot hold its numbers",
                _ when mend.Channels.Any(givenMended.Contains) => "it comes before another that is left behind",
                _ => null,
            };
            if (reason is null)
            {
                carried.Push(mend);
                continue;
            }

            behind.Push((mend, reason));
            givenMended.UnionWith(mend.Written());
        }

        return ([.. carried], behind);
    }

    private static bool FitsFloats(ValueMend mend) =>
        mend is ChannelMend single
            ? MendStorage.IsUsable(single)
            : ((SumMend)mend).Sums.SelectMany(sum => sum.Terms).All(term => float.IsFinite((float)term.Weight));

    private static IEnumerable<string> Worded(IEnumerable<(ValueMend Mend, string Reason)> mends) =>
        mends
            .GroupBy(one => one.Reason, one => one.Mend)
            .SelectMany(same => ValueMends.Texts(same).Select(text => $"{text}: {same.Key}"));

    private static IEnumerable<string> Shifts(IEnumerable<MendsMade> made) =>
        made.SelectMany(one => one.Shifts)
            .Distinct()
            .GroupBy(shift => shift.ByS, shift => shift.Channel)
            .Select(same =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{{channels: [{string.Join(", ", same)}], shift_ms: {1000 * same.Key:G6}}}: "
                        + $"a model shifts nothing in time"
                )
            );

    private static string[] Renames(IEnumerable<MendsMade> made) =>
        made.SelectMany(one => one.Renamed).Select(one => $"{one.Column}: {one.Channel}").Distinct().ToArray()
            is [_, ..] pairs
            ? [$"rename {{{Names.List(pairs)}}}: a model knows its channels by their new names only"]
            : [];
}
