namespace Locomode.Data.Recordings;

/// <summary>What several recordings hold between them.</summary>
internal static class RecordingLists
{
    /// <summary>The people, in ordinal order.</summary>
    public static string[] Subjects(this IEnumerable<Recording> recordings) =>
        [.. recordings.Select(recording => recording.Subject).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The people who are held out of a training, to settle what needs someone new.</summary>
    public static IEnumerable<string> EveryThird(this IEnumerable<string> subjects) =>
        subjects.Where((_, index) => index % 3 == 1);

    /// <summary>The column that the labels were read from; null if no recording has one.</summary>
    public static string? LabelColumn(this IEnumerable<Recording> recordings) =>
        recordings.Select(recording => recording.LabelName).FirstOrDefault(name => name is not null);

    /// <summary>The channels that all of them have. It is an error if there are none.</summary>
    public static string[] SharedChannels(this IReadOnlyList<Recording> recordings)
    {
        var first = recordings.Count > 0 ? recordings[0].Channels : [];
        string[] shared = Array.FindAll(first, name => recordings.All(one => Names.IndexOf(one.Channels, name) >= 0));
        return shared is [] ? throw new InputException("The recordings have no channel in common.") : shared;
    }

    /// <summary>The labels that are learned or scored in these recordings, each once.</summary>
    public static IEnumerable<string> IncludedLabels(this IEnumerable<Recording> recordings) =>
        recordings
            .SelectMany(recording => Enumerable.Range(0, recording.Rows).Select(recording.IncludedLabel).Distinct())
            .OfType<string>()
            .Distinct();
}
