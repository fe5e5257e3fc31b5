using Locomode.Data;
using Locomode.Data.Choices;

namespace Locomode.Learning.Experiments;

/// <summary>
/// An experiment's keys 'channels' and 'sensors', whose patterns mean something only beside the data.
/// </summary>
internal sealed class ChannelSweep(YamlValue? channels, YamlValue? sensors)
{
    /// <summary>
    /// The sets of channels to sweep: named ones, a list of lists, one list, or else all the channels.
    /// </summary>
    public (string Name, string[] Channels)[] Sets(string[] all) =>
        channels switch
        {
            null => [("", all)],
            { IsMap: true } named => [.. named.Pairs.Select(pair => (pair.Key.Text, Select(pair.Value, all)))],
            var lists when lists.Items.Any(item => item.IsList) =>
            [
                .. lists.Items.Select(set => (string.Join('+', set.Texts), Select(set, all))),
            ],
            var one => [(string.Join('+', one.Texts), Select(one, all))],
        };

    /// <summary>Whether a set names this column in full, which makes a forecast's column a channel too.</summary>
    public bool NamesInFull(string column) => new[] { channels, sensors }.Any(value => Holds(value, column));

    /// <summary>The sensors to rank, each with its channels; null if there is no ranking to do.</summary>
    public (string Name, string[] Channels)[]? Sensors(string[] all)
    {
        (string, string[])[]? ranked = sensors switch
        {
            null => null,
            { IsMap: true } named => [.. named.Pairs.Select(pair => (pair.Key.Text, Select(pair.Value, all)))],
            { IsList: false, Text: "each" } => [.. all.Select(channel => (channel, new[] { channel }))],
            var list => [.. list.Items.Select(item => (string.Join('+', item.Texts), Select(item, all)))],
        };
        return ranked?.Length < 2 ? throw sensors!.Error("ranking needs two or more sensors.") : ranked;
    }

    private static bool Holds(YamlValue? value, string column) =>
        value switch
        {
            null or { IsNull: true } => false,
            { IsMap: true } => value.Pairs.Any(pair => Holds(pair.Value, column)),
            { IsList: true } => value.Items.Any(item => Holds(item, column)),
            _ => Names.Comparer.Equals(value.Text, column),
        };

    private static string[] Select(YamlValue patterns, string[] all) =>
        patterns.Items is { Length: > 0 } items
            ?
            [
                .. items
                    .SelectMany(item =>
                        all.Where(channel => Names.Matches(channel, item.Text)).ToArray() is { Length: > 0 } found
                            ? found
                            : throw item.Error($"no channel matches '{item.Text}'. {Names.Suggest(item.Text, all)}")
                    )
                    .Distinct(),
            ]
            : throw patterns.Error("a set needs at least one channel.");
}
