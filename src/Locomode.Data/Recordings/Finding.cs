namespace Locomode.Data.Recordings;

/// <summary>The causes of findings, worst first. Mends that are made in this order build on one another.</summary>
internal enum FindingKind
{
    SensorFiles,
    Duplicate,
    GivesAnswer,
    MissingCode,
    WrappedCounts,
    WrappedAngle,
    Units,
    WildValues,
    Mounting,
    UnrelatedLabels,
    ShiftedLabels,
    Dead,
    LackingChannel,
    SlowChannel,
    SingleRowLabels,
    Reading,
    Gaps,
    Clipped,
}

/// <summary>Recordings that have the same thing wrong with them.</summary>
/// <param name="Recordings">Which.</param>
/// <param name="Channels">The channels that it concerns.</param>
/// <param name="Text">What is wrong, with those channels named.</param>
internal sealed record Case(IReadOnlyList<Recording> Recordings, string[] Channels, string Text)
{
    /// <summary>The lines of locomode.yaml that mend it.</summary>
    public string[] Mends { get; init; } = [];

    /// <summary>What differs from one recording to the next.</summary>
    public string[] Details { get; init; } = [];
}

/// <summary>Everything in a data set that has one cause.</summary>
/// <param name="Kind">The cause.</param>
/// <param name="Cases">Where it shows.</param>
/// <param name="Among">The whole set.</param>
/// <param name="Advice">Sentences on why it matters, and what to do.</param>
internal sealed record Finding(FindingKind Kind, Case[] Cases, Roster Among, string Advice = "")
{
    private const int MostShown = 8;

    public IEnumerable<Recording> Recordings =>
        Cases.SelectMany(one => one.Recordings).Distinct<Recording>(ReferenceEqualityComparer.Instance);

    public string[] Mends => [.. Cases.SelectMany(one => one.Mends).Distinct()];

    /// <summary>With every person and file named.</summary>
    public string Text => Worded(int.MaxValue);

    /// <summary>With long lists cut short, but every mend.</summary>
    public string Brief => Worded(MostShown);

    /// <summary>One finding, or none if there are no cases.</summary>
    public static Finding[] Of(FindingKind kind, IEnumerable<Case> cases, Roster among, string advice = "") =>
        cases.ToArray() is [_, ..] some ? [new Finding(kind, some, among, advice)] : [];

    // The mends are not indented, so that they can be pasted.
    private string Worded(int most)
    {
        string cases = string.Join(
            "; ",
            Cases.Take(most).Select(one => $"{Names.List(Among.Name(one.Recordings), most)}: {one.Text}")
        );
        string more = Cases.Length > most ? $"; and {Cases.Length - most} more like these" : "";
        string[] sentences = [cases + more, Advice, Mends is [] ? "" : "In locomode.yaml:"];
        string text = string.Join(". ", sentences.Where(sentence => sentence.Length > 0));
        return string.Join('\n', [text, .. Mends]);
    }
}
