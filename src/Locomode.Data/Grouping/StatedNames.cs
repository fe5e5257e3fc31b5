using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.Grouping;

/// <summary>
/// Gives numbered signals and sensors the names that the file states for them. A number says only which came first, or
/// which device was at hand, so that one person's left could be another's right.
/// </summary>
internal static class StatedNames
{
    public static IReadOnlyList<NamedArray> Apply(IReadOnlyList<NamedArray> arrays, ReadPlan plan)
    {
        // A model or a locomode.yaml that goes by the numbers keeps them.
        string[] asked =
        [
            .. plan.Needs.Channels ?? [],
            .. plan.Choices.Channels ?? [],
            .. plan.Choices.Variables ?? [],
            .. plan.Choices.Renames.Select(renaming => renaming.Pattern),
        ];
        bool IsAsked(string word) => asked.Any(name => name.Contains(word, StringComparison.Ordinal));
        return OfSensors(IsAsked("values") ? arrays : OfSignals(arrays), IsAsked);
    }

    private static string TextOf(NamedArray? array) =>
        array is { Count: 1, Text: { } text } ? text(0)?.Trim() ?? "" : "";

    // As a Simulink scope saves them: each signal's values beside its dimensions and its label, and one time above.
    private static IReadOnlyList<NamedArray> OfSignals(IReadOnlyList<NamedArray> arrays)
    {
        if (!arrays.Any(array => array.Name == "dimensions"))
        {
            return arrays;
        }

        var taken = new HashSet<string>(arrays.Select(array => array.FullName), Names.Comparer);
        return [.. arrays.GroupBy(array => Details.Key(array.Path[..^1])).SelectMany(Signal)];

        IEnumerable<NamedArray> Signal(IEnumerable<NamedArray> fields)
        {
            NamedArray? Field(string name) => fields.FirstOrDefault(field => field.Name == name);
            if (
                Field("dimensions") is null
                || Field("values") is not { } values
                || Array.LastIndexOf(values.Path, "signals") is not (>= 0 and var level)
            )
            {
                return fields;
            }

            string[] path = [.. values.Path[..level], TextOf(Field("label")).Trim('<', '>')];
            return path[^1].Length > 0 && taken.Add(Details.Key(path)) ? [values with { Path = path }] : fields;
        }
    }

    private static IReadOnlyList<NamedArray> OfSensors(IReadOnlyList<NamedArray> arrays, Func<string, bool> isAsked)
    {
        var stated = arrays
            .Where(array => TextOfPlace(array).Length > 0 && array.Path[..^1].TakeLast(2).Any(IsId))
            .Select(array => (Group: array.Path[..(Array.FindLastIndex(array.Path[..^1], IsId) + 1)], Array: array))
            .DistinctBy(one => Details.Key(one.Group))
            .GroupBy(one => Details.Key(one.Group[..^1]))
            .Where(sensors => sensors.DistinctBy(one => TextOfPlace(one.Array)).Count() == sensors.Count())
            .SelectMany(sensors => sensors)
            .ToList();
        if (stated.Count < 2 || stated.Exists(one => IsSerial(one.Group[^1]) && isAsked(one.Group[^1])))
        {
            return arrays;
        }

        var byGroup = stated.ToDictionary(one => Details.Key(one.Group), one => TextOfPlace(one.Array));

        // A serial number is the same device wherever it stands in the file.
        var bySerial = stated
            .Where(one => IsSerial(one.Group[^1]))
            .ToLookup(one => one.Group[^1], one => TextOfPlace(one.Array));
        var used = stated.Select(one => one.Array).ToHashSet();
        return
        [
            .. arrays.Where(array => !used.Contains(array)).Select(array => array with { Path = Named(array.Path) }),
        ];

        string[] Named(string[] path) =>
            [
                .. path.Select(
                    (level, depth) =>
                        byGroup.GetValueOrDefault(Details.Key(path[..(depth + 1)]))
                        ?? (bySerial[level].ToArray() is [var only] ? only : level)
                ),
            ];
    }

    private static bool IsSerial(string group) => group.Count(char.IsAsciiDigit) > 2;

    private static string TextOfPlace(NamedArray array) =>
        array is { Count: 1, Text: not null } && NamesPlace(array)
            ? TextOf(array).Replace(' ', '_').Replace('/', '_')
            : "";

    private static bool IsId(string group) => group.Any(char.IsAsciiDigit) && !GroupNames.IsTrial(group);

    // A label or a name may as well be a trial's, so there the text must be that of a part of the body.
    private static bool NamesPlace(NamedArray text) =>
        string.Concat(Names.Words(text.Name)) switch
        {
            "label0" or "placement" or "segment" or "bodypart" => true,
            "label" or "name" or "location" or "position" => GroupNames.IsSensor(TextOf(text))
                && !GroupNames.IsTrial(TextOf(text)),
            _ => false,
        };
}
