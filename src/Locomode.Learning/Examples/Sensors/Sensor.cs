using System.Numerics;

namespace Locomode.Learning.Examples.Sensors;

/// <summary>One quantity of a sensor: the axes that it has of a vector, or a single channel.</summary>
/// <param name="Quantity">What it measures.</param>
/// <param name="Channels">The channels' indexes.</param>
/// <param name="Axes">Each channel's axis in rising order, from 0 for x. A single channel with none has 0.</param>
internal sealed record Reading(Quantity Quantity, int[] Channels, int[] Axes)
{
    /// <summary>The reading in a sample, with 0 for the axes that it lacks.</summary>
    public Vector3 Read(ReadOnlySpan<float> sample)
    {
        Vector3 vector = default;
        for (int at = 0; at < Channels.Length; at++)
        {
            vector[Axes[at]] = sample[Channels[at]];
        }

        return vector;
    }

    public void Write(Vector3 vector, Span<float> sample)
    {
        for (int at = 0; at < Channels.Length; at++)
        {
            sample[Channels[at]] = vector[Axes[at]];
        }
    }
}

/// <summary>The channels that are worn, turned and exchanged together: an IMU, or an encoder.</summary>
/// <param name="Place">What their names have in common.</param>
/// <param name="IsImu">Whether its readings are vectors in one frame.</param>
/// <param name="Readings">In the order of their quantities.</param>
internal sealed record Sensor(string Place, bool IsImu, Reading[] Readings)
{
    public int[] Channels { get; } = [.. Readings.SelectMany(reading => reading.Channels)];

    /// <summary>The axes that it can be turned about without needing an axis that it lacks: none, one or all.</summary>
    public int[] TurningAxes =>
        [
            .. Enumerable
                .Range(0, IsImu ? 3 : 0)
                .Where(axis =>
                {
                    int[] across = [.. Readings.Select(reading => reading.Axes.Count(other => other != axis))];
                    return across.Contains(2) && !across.Contains(1);
                }),
        ];

    public static Sensor[] Find(IReadOnlyList<string> channels) =>
        [
            .. ChannelName
                .ParseAll(channels)
                .Select((name, index) => (Name: name, Index: index))
                .GroupBy(channel => (channel.Name.Place, IsImu: channel.Name.Axis >= 0))
                .SelectMany(group => Assemble(group.Key.Place, group.Key.IsImu, [.. group], channels)),
        ];

    /// <summary>Whether the two could be plugged in for one another.</summary>
    public bool IsLike(Sensor other) =>
        IsImu == other.IsImu
        && Readings.Length == other.Readings.Length
        && Readings
            .Zip(other.Readings)
            .All(pair =>
                pair.First.Quantity == pair.Second.Quantity && pair.First.Axes.SequenceEqual(pair.Second.Axes)
            );

    /// <summary>The sensor in words, with its channels.</summary>
    public string Describe(IReadOnlyList<string> channels)
    {
        string[] names = [.. Channels.Order().Select(channel => channels[channel])];
        string listed = string.Join(", ", names);
        return IsImu ? $"the IMU {(Place.Length > 0 ? $"'{Place}' " : "")}({listed})"
            : names.Length > 1 ? $"the sensor '{Place}' ({listed})"
            : $"'{listed}'";
    }

    private static IEnumerable<Sensor> Assemble(
        string place,
        bool isImu,
        (ChannelName Name, int Index)[] members,
        IReadOnlyList<string> channels
    )
    {
        // Names that say the same of two channels do not tell how they belong together.
        if (members.DistinctBy(member => member.Name).Count() < members.Length)
        {
            return members.Select(one =>
                new Sensor(channels[one.Index], false, [new Reading(one.Name.Quantity, [one.Index], [0])])
            );
        }

        var readings = members
            .OrderBy(member => (member.Name.Quantity, member.Name.Axis))
            .GroupBy(member => member.Name.Quantity)
            .Select(axes =>
                new Reading(
                    axes.Key,
                    [.. axes.Select(member => member.Index)],
                    [.. axes.Select(member => Math.Max(0, member.Name.Axis))]
                )
            );
        return [new Sensor(place, isImu, [.. readings])];
    }
}
