using System.Text.RegularExpressions;

namespace Locomode.Data.Roles;

/// <summary>Finds channels that are the axes of one quantity: names that differ only in the axis.</summary>
internal static partial class Axes
{
    /// <summary>
    /// For each sensor, its triads of channel indexes: an IMU's accelerometer and gyroscope go together.
    /// </summary>
    public static IEnumerable<int[][]> TriadsBySensor(string[] channels) =>
        Find(channels, "xyz")
            .Where(triad => !Quaternions(channels).Any(quaternion => quaternion.Contains(triad[0])))
            .GroupBy(triad => Sensor(channels[triad[0]]))
            .Select(sensor => sensor.ToArray());

    /// <summary>The channels w, x, y and z of each quaternion, whether they are named so or q0 to q3.</summary>
    public static IEnumerable<int[]> Quaternions(string[] channels) =>
        Find(channels, "wxyz")
            .Concat(Find(channels, "0123").Where(set => NumberedQuaternion().IsMatch(channels[set[0]])));

    /// <summary>The sets of channels that have one member for each of these axis letters, in their order.</summary>
    private static List<int[]> Find(string[] channels, string axes)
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

                int[] set =
                [
                    .. axes.Select(axis => Names.IndexOf(channels, $"{name[..place]}{axis}{name[(place + 1)..]}")),
                ];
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

    [GeneratedRegex(
        "(^|[^a-z])q(uat(ernion)?)?[_ ]?0($|[^0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberedQuaternion();

    [GeneratedRegex(@"[\[(].*")]
    private static partial Regex Unit();

    [GeneratedRegex("^(acc|gyr|mag|angular|linear).*$|^[agm]?x$|^[agm]$")]
    private static partial Regex Quantity();
}
