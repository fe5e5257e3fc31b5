using System.Text.RegularExpressions;

namespace Locomode.Data.Columns;

/// <summary>Finds channels that are the axes of one quantity: names that differ only in an x, y or z.</summary>
internal static partial class Triads
{
    /// <summary>For each sensor, its triads of channel indexes: an IMU's accelerometer and gyroscope go together.</summary>
    public static IEnumerable<int[][]> BySensor(string[] channels) =>
        Find(channels, "xyz").GroupBy(triad => Sensor(channels[triad[0]])).Select(sensor => sensor.ToArray());

    /// <summary>The sets of channels that have one member for each of these axis letters, in their order.</summary>
    public static List<int[]> Find(string[] channels, string axes)
    {
        List<int[]> sets = [];
        foreach (string name in channels)
        {
            for (int place = name.Length - 1; place >= 0; place--)
            {
                if (char.ToLowerInvariant(name[place]) != axes[0])
                {
                    continue;
                }

                int[] set = [.. axes.Select(axis => Names.IndexOf(channels, $"{name[..place]}{axis}{name[(place + 1)..]}"))];
                if (set.All(channel => channel >= 0 && !sets.Any(taken => taken.Contains(channel))))
                {
                    sets.Add(set);
                }
            }
        }

        return sets;
    }

    // What is left of a name without its quantity, axis and unit is where the sensor is.
    private static string Sensor(string name) =>
        string.Join(' ', Names.Words(Unit().Replace(name, "")).Where(word => !Quantity().IsMatch(word)));

    [GeneratedRegex(@"[\[(].*")]
    private static partial Regex Unit();

    [GeneratedRegex("^(acc|gyr|mag|angular|linear).*$|^[agm]?x$|^[agm]$")]
    private static partial Regex Quantity();
}
