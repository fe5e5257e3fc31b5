using System.Text.RegularExpressions;

namespace Locomode.Data.Grouping;

/// <summary>What the name of a group or an array says that it is one of.</summary>
internal static partial class GroupNames
{
    public static bool IsTrial(string name) => Names.Words(name).Any(TrialWord().IsMatch) || IsPerson(name);

    public static bool IsDevice(string name) => Names.Words(name).Any(DeviceWord().IsMatch);

    public static bool IsSensor(string name) => IsDevice(name) || Names.Words(name).Any(PlaceOrQuantity().IsMatch);

    /// <summary>S1 may be a session or a sensor, so only a whole word makes a person.</summary>
    public static bool IsPerson(string name) => Person().IsMatch(name);

    /// <summary>Whether a name says nothing that its group's does not.</summary>
    public static bool IsGeneric(string name) =>
        name.ToUpperInvariant() is "DATA" or "VALUE" or "VALUES" or "ARRAY" or "SAMPLES";

    /// <summary>Whether it is only the place of an item in a list.</summary>
    public static bool IsIndex(string name) => name.Length > 0 && name.All(char.IsAsciiDigit);

    /// <summary>The first number in a name, and the name without it: acc2 gives 2 and acc.</summary>
    public static (string Stem, string Number) Numbered(string name) =>
        Number().Match(name) is { Success: true } number
            ? (name.Remove(number.Index, number.Length), number.Groups[1].Value)
            : (name, "");

    [GeneratedRegex(
        "^(trial|run|session|test|rep|repetition|take|rec|recording|circuit|lap|bout|task|condition|exp|experiment"
            + "|segment|episode|day|visit|walk|stair|ramp|slope|turn|stand|sit|level|levelground|treadmill|static"
            + "|slow|fast|train)(s|ing|ning|ting)?$"
    )]
    private static partial Regex TrialWord();

    [GeneratedRegex("^(imu|sensor|signal|channel|ch|device|node|plate|fp|insole|marker|motor|joint|emg)s?$")]
    private static partial Regex DeviceWord();

    [GeneratedRegex(
        "^(left|right|l|r|foot|feet|toe|heel|ankle|shank|shin|tibia|calf|knee|thigh|femur|hip|leg|pelvis|waist|lumbar"
            + "|back|trunk|torso|chest|sternum|head|arm|wrist|hand|acc|accel|accelerometer|gyr|gyro|gyroscope|mag"
            + "|magnetometer|force|pressure|encoder|gon|load|loadcell)$"
    )]
    private static partial Regex PlaceOrQuantity();

    [GeneratedRegex(
        @"^(subjects?|subj|sub|participants?|persons?|patients?|ab)[-_ ]?[0-9]+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Person();

    [GeneratedRegex("[-_ ]?([0-9]+)")]
    private static partial Regex Number();
}
