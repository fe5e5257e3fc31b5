using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Roles;

namespace Locomode.Learning.Examples.Sensors;

/// <summary>What a channel's name says: "Right_Shank_Gy" is the y axis of a gyroscope on the right shank.</summary>
/// <param name="Place">The words that are left without the quantity, the axis and the unit.</param>
/// <param name="Quantity">What is measured.</param>
/// <param name="Axis">0 to 2 for the x, y or z of an inertial sensor; otherwise -1.</param>
internal sealed partial record ChannelName(string Place, Quantity Quantity, int Axis)
{
    public static ChannelName Parse(string name)
    {
        List<string> words = [.. Names.Words(UnitInBrackets().Replace(name, ""))];
        int axisAt = words.FindLastIndex(AxisWord().IsMatch);
        string axisWord = axisAt < 0 ? "" : words[axisAt];
        if (axisAt >= 0)
        {
            // "gyrox" and "gx" name the quantity too.
            words[axisAt] = axisWord[..^1];
        }

        var quantities = words.Select(word => QuantityOf(word, axisAt >= 0)).ToList();
        var quantity = quantities.Where(one => one != Quantity.Unknown).OrderBy(Precedence).FirstOrDefault();
        if (axisAt >= 0 && quantity is Quantity.Acceleration or Quantity.Velocity or Quantity.Magnetic)
        {
            return new(Rest(), quantity, axisWord[^1] - 'x');
        }

        if (axisAt >= 0)
        {
            words.Add(axisWord[^1..]);
            quantities.Add(Quantity.Unknown);
        }

        bool isJoint = quantity == Quantity.Unknown && words.Exists(Joint().IsMatch);
        return new(Rest(), isJoint ? Quantity.Angle : quantity, -1);

        string Rest() =>
            string.Join(' ', words.Where((word, at) => quantities[at] == Quantity.Unknown && !Filler().IsMatch(word)));
    }

    /// <summary>With what only the names together say: "thigh_x" beside "thigh_w" is part of a quaternion.</summary>
    public static ChannelName[] ParseAll(IReadOnlyList<string> channels)
    {
        var quaternions = Axes.Quaternions([.. channels]).SelectMany(parts => parts).ToHashSet();
        return [.. channels.Select((name, at) => quaternions.Contains(at) ? QuaternionPart(name) : Parse(name))];

        static ChannelName QuaternionPart(string name) =>
            Parse(name) is { Quantity: Quantity.Quaternion } named ? named : new(name, Quantity.Quaternion, -1);
    }

    public static int[] IndexesOf(IReadOnlyList<string> channels, Quantity quantity) =>
        [.. Enumerable.Range(0, channels.Count).Where(channel => Parse(channels[channel]).Quantity == quantity)];

    // "angular_acceleration" is no angle, and "ax_g" is in g and no gyroscope.
    private static int Precedence(Quantity quantity) => quantity == Quantity.Emg ? -1 : (int)quantity;

    private static Quantity QuantityOf(string word, bool hasAxis) =>
        word switch
        {
            "a" when hasAxis => Quantity.Acceleration,
            "g" or "w" when hasAxis => Quantity.Velocity,
            "m" when hasAxis => Quantity.Magnetic,
            "vel" or "velocity" or "omega" or "rate" or "dot" or "angvel" => Quantity.Velocity,
            "angle" or "ang" or "pos" or "position" or "theta" or "roll" or "pitch" or "yaw" => Quantity.Angle,
            "euler" or "encoder" or "heading" => Quantity.Angle,
            "q" or "qw" or "quat" or "quaternion" => Quantity.Quaternion,
            "force" or "load" or "pressure" or "fsr" or "grf" or "torque" or "moment" => Quantity.Load,
            "emg" or "semg" => Quantity.Emg,
            _ when word.StartsWith("acc", StringComparison.Ordinal) => Quantity.Acceleration,
            _ when word.StartsWith("gyr", StringComparison.Ordinal) => Quantity.Velocity,
            _ when word.StartsWith("mag", StringComparison.Ordinal) => Quantity.Magnetic,
            _ => Quantity.Unknown,
        };

    [GeneratedRegex(@"[\[(].*")]
    private static partial Regex UnitInBrackets();

    [GeneratedRegex("^(acc[a-z]*|gyr[a-z]*|mag[a-z]*|omega|quat|[agmwq])?[xyz]$")]
    private static partial Regex AxisWord();

    [GeneratedRegex("^(hip|knee|ankle)$")]
    private static partial Regex Joint();

    [GeneratedRegex("^(|angular|linear|axis|deg|rad|dps|mg|ms|mps|s)$")]
    private static partial Regex Filler();
}
