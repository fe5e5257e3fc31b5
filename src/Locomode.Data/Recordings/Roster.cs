using System.Globalization;
using System.Text.RegularExpressions;

namespace Locomode.Data.Recordings;

/// <summary>
/// A data set's people and files, so that some of them can be named in few words, or in locomode.yaml.
/// </summary>
internal sealed partial class Roster(IReadOnlyList<Recording> all)
{
    private readonly ILookup<string, Recording> _byPerson = all.ToLookup(one => one.Subject);
    private readonly ILookup<string, Recording> _byFile = all.ToLookup(one => one.Name);
    private readonly Lazy<ILookup<string, string>> _byTail = new(() =>
        all.Select(one => one.Name).Distinct().ToLookup(name => Tail(name, 2), Names.Comparer)
    );

    /// <summary>A text as a value in YAML.</summary>
    public static string Quoted(string text) =>
        Plain().IsMatch(text) && text is not "null"
            ? text
            : $"\"{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public static string Listed(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quoted))}]";

    /// <summary>A number to so many significant digits, written out unless it is huge or tiny.</summary>
    public static string Figure(double number, int digits = 3) =>
        double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString(CultureInfo.InvariantCulture);

    /// <summary>The people all of whose recordings these are, and then the other files.</summary>
    public string[] Name(IReadOnlyList<Recording> some)
    {
        // One file says more than its person does.
        string[] people = some.Count == 1 ? [] : WholePeople(some);
        var files = some.Where(one => !people.Contains(one.Subject))
            .Select(one => _byFile[one.Name].Subjects().Length > 1 ? $"{one.Place} ({one.Subject})" : one.Place);
        return [.. people, .. files.Distinct()];
    }

    public string[] WholePeople(IEnumerable<Recording> some) =>
        [.. some.GroupBy(one => one.Subject).Where(own => Covers(own, _byPerson[own.Key])).Select(own => own.Key)];

    /// <summary>The lines that make a change to just these recordings.</summary>
    public string[] Mend(IReadOnlyList<Recording> some, string change)
    {
        string[] people = WholePeople(some);
        var files = some.Where(one => !people.Contains(one.Subject))
            .GroupBy(one => one.Name)
            .ToLookup(own => own.First().Trial.Length == 0 || Covers(own, _byFile[own.Key]));
        string chosen =
            (people is [] ? "" : $"people: {Listed(people)}, ")
            + (files[true].Any() ? $"files: {Listed(files[true].Select(own => Pattern(own.Key)))}, " : "");
        var trials = files[false]
            .Select(own =>
                $"files: {Listed([Pattern(own.Key)])}, trials: {Listed(own.Select(one => one.Trial).Distinct())}, "
            );
        return
        [
            .. trials
                .Prepend(chosen)
                .Where(choice => choice.Length > 0)
                .Select(choice => $"mend: {{{choice}{change}}}"),
        ];
    }

    /// <summary>The lines that keep these recordings from being learned or scored.</summary>
    public string[] SetAside(IReadOnlyList<Recording> some)
    {
        var files = some.GroupBy(one => one.Name).ToLookup(own => Covers(own, _byFile[own.Key]));
        return
        [
            .. files[true].Any() ? new[] { $"ignore: {Listed(files[true].Select(own => Pattern(own.Key)))}" } : [],
            .. Mend([.. files[false].SelectMany(own => own)], "drop_labels: true"),
        ];
    }

    // A mirrored side goes with the recorded one.
    private static bool Covers(IEnumerable<Recording> some, IEnumerable<Recording> whole) =>
        some.Select(one => (one.Place, one.Subject))
            .ToHashSet()
            .IsSupersetOf(whole.Select(one => (one.Place, one.Subject)));

    // The shortest end of the path that has a folder and fits no other file.
    private string Pattern(string name)
    {
        string[] rivals = [.. _byTail.Value[Tail(name, 2)].Where(other => other != name)];
        int levels = 2;
        while (levels < 8 && rivals.Any(other => Names.Comparer.Equals(Tail(other, levels), Tail(name, levels))))
        {
            levels++;
        }

        return Tail(name, levels);
    }

    private static string Tail(string name, int levels) =>
        string.Join('/', Path.GetFullPath(name).Split(Path.DirectorySeparatorChar).TakeLast(levels));

    [GeneratedRegex(@"^-?[A-Za-z_][\w./-]*$")]
    private static partial Regex Plain();
}
