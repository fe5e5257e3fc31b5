using Locomode.Mending;

namespace Locomode.Data.Mending;

/// <summary>What has been done to a recording since its sensors gave it. A model's own mends are not in it.</summary>
internal sealed record MendsMade
{
    public static MendsMade None { get; } = new();

    /// <summary>In the order in which they were made.</summary>
    public MadeMend[] Values { get; init; } = [];

    public double[] LabelShiftsS { get; init; } = [];

    /// <summary>Channels that were put later in time.</summary>
    public (string Channel, double ByS)[] Shifts { get; init; } = [];

    /// <summary>Channels whose columns had another name.</summary>
    public (string Channel, string Column)[] Renamed { get; init; } = [];

    public bool IsEmpty => this is { Values: [], LabelShiftsS: [], Shifts: [], Renamed: [] };

    /// <summary>Those of several sensors whose channels now stand side by side, each with a prefix or none.</summary>
    public static MendsMade Joined(IEnumerable<(MendsMade Made, string[] Channels, string Prefix)> sensors)
    {
        var parts = sensors.Select(sensor => sensor.Made.Of(sensor.Channels, name => sensor.Prefix + name)).ToList();
        return new MendsMade
        {
            Values = [.. parts.SelectMany(part => part.Values)],

            Shifts = [.. parts.SelectMany(part => part.Shifts)],
            Renamed = [.. parts.SelectMany(part => part.Renamed)],
        };
    }

    /// <summary>Only what shows in these channels, under their spelling.</summary>
    public MendsMade Of(IReadOnlyList<string> channels) =>
        Of(channels, name => Names.IndexOf(channels, name) is >= 0 and var place ? channels[place] : name);

    private MendsMade Of(IReadOnlyList<string> channels, Func<string, string> name)
    {
        bool Has(string channel) => Names.IndexOf(channels, channel) >= 0;
        return this with
        {
            Values = [.. Affecting(channels).Select(made => made with { Mend = made.Mend.Renamed(name) })],
            Shifts = [.. Shifts.Where(one => Has(one.Channel)).Select(one => (name(one.Channel), one.ByS))],
            Renamed = [.. Renamed.Where(one => Has(one.Channel)).Select(one => (name(one.Channel), one.Column))],
        };
    }

    // From the last to the first, since a sum makes the earlier mends of its sources matter.
    private Stack<MadeMend> Affecting(IEnumerable<string> channels)
    {
        var needed = new HashSet<string>(channels, Names.Comparer);
        Stack<MadeMend> affecting = [];
        foreach (var made in Enumerable.Reverse(Values).Where(made => made.Mend.Written().Any(needed.Contains)))
        {
            var mend = made.Mend is SumMend all
                ? new SumMend(Array.FindAll(all.Sums, sum => needed.Contains(sum.Channel)))
                : made.Mend;
            needed.UnionWith(mend.Channels);
            affecting.Push(made with { Mend = mend });
        }

        return affecting;
    }
}

/// <summary>One mend of values that a recording has had.</summary>
/// <param name="Mend">What was done.</param>
/// <param name="IsScoped">Whether it was for named people, files or trials, and so not for the sensors as such.</param>
internal sealed record MadeMend(ValueMend Mend, bool IsScoped)
{
    /// <summary>Whether the file was written with it, and no locomode.yaml that is in force asks for it.</summary>
    public bool IsOnlyInFile { get; init; }
}
