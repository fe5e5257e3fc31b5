using Locomode.Data.Files;
using Locomode.Data.Formats;

namespace Locomode.Data.Labelling;

/// <summary>
/// A file of labels that lies beside its recording and is named after it: walk_labels.csv for walk.csv. It is text, or
/// of the recording's own format.
/// </summary>
internal static class Sidecar
{
    public const string UsualEnding = "_labels";

    /// <summary>Of a <see cref="SpanFile"/> that stands beside a file of labels from elsewhere.</summary>
    public const string CorrectedEnding = "_labels_corrected";

    private static readonly string[] Endings =
    [
        .. "_-.".SelectMany(joint => new[] { "label", "labels", "events" }.Select(word => $"{joint}{word}")),
    ];

    public static string? Of(string recordingPath)
    {
        string stem = DataFile.WithoutExtension(recordingPath);
        var extensions = FormatCatalogue.FirstExtensions.Union([Path.GetExtension(recordingPath)]);
        string[] found = [.. Endings.SelectMany(ending => Existing(stem + ending, extensions))];
        return found.Length > 1
            ? throw new InputException($"{recordingPath}: both {found[0]} and {found[1]} could label it. Keep one.")
            : found.FirstOrDefault();
    }

    public static bool IsOne(string path)
    {
        string stem = DataFile.WithoutExtension(path);
        var extensions = FormatCatalogue.ByName(path) is { ComesFirst: false }
            ? [Path.GetExtension(path)]
            : FormatCatalogue.Extensions;
        return Endings.Append(CorrectedEnding).Any(ending =>
            stem.EndsWith(ending, StringComparison.Ordinal) && Existing(stem[..^ending.Length], extensions).Any()
        );
    }

    private static IEnumerable<string> Existing(string stem, IEnumerable<string> extensions) =>
        extensions.Append(".csv.gz").Select(extension => stem + extension).Where(File.Exists);
}
