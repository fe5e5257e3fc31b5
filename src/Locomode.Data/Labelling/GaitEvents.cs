namespace Locomode.Data.Labelling;

/// <summary>Recognises heel strikes and toe-offs by name, and turns lists of them into phases.</summary>
internal static class GaitEvents
{
    public static bool IsOne(string? name) => Parse(name) is not null;

    /// <summary>Whether there are both heel strikes and toe-offs among some names.</summary>
    public static bool HasBothKinds(IEnumerable<string> names) =>
        names.Select(name => Parse(name)?.IsStrike).OfType<bool>().Distinct().Count() == 2;

    /// <summary>The phases of the right foot, or of the left if that is asked for or is the only one listed.</summary>
    public static string?[] Phases(IEnumerable<(double TimeS, string? Name)> events, double[] timesS, bool ofLeft)
    {
        var feet = events
            .Distinct()
            .Select(one => (one.TimeS, Event: Parse(one.Name).GetValueOrDefault()))
            .OrderBy(one => one.Event.IsLeft != ofLeft)
            .GroupBy(one => one.Event.IsLeft, one => (one.TimeS, one.Event.IsStrike))
            .Select(foot => ContactPhases.FromEvents(foot, timesS))
            .ToList();
        return feet.Count == 0
            ? new string?[timesS.Length]
            : ContactPhases.Of(feet[0], feet.ElementAtOrDefault(1), timesS);
    }

    private static (bool IsLeft, bool IsStrike)? Parse(string? name)
    {
        string[] words = Names.Words(name ?? "");
        string rest = string.Concat(
            words.Where(word =>
                word
                    is not (
                        "left"
                        or "right"
                        or "l"
                        or "r"
                        or "time"
                        or "s"
                        or "ms"
                        or "sample"
                        or "samples"
                        or "frame"
                        or "index"
                    )
            )
        );
        bool isLeft = words.Contains("left") || words.Contains("l") || rest is "lhs" or "lto";
        return rest switch
        {
            "heelstrike"
            or "heelcontact"
            or "initialcontact"
            or "footstrike"
            or "hs"
            or "hc"
            or "ic"
            or "lhs"
            or "rhs" => (isLeft, true),
            "toeoff" or "footoff" or "finalcontact" or "to" or "terminalcontact" or "tc" or "fc" or "lto" or "rto" => (
                isLeft,
                false
            ),
            _ => null,
        };
    }
}
