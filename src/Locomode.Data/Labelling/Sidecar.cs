using Locomode.Data.Files;
using Locomode.Data.Formats;

namespace Locomode.Data.Labelling;

/// <summary>
/// A file of labels that lies beside its recording and is named after it: walk_labels.csv for walk.csv.
/// </summary>
internal static class Sidecar
{
    private static readonly string[] Endings =
    [
        .. "_-.".SelectMany(joint => new[] { "label", "labels", "events" }.Select(word => $"{joint}{word}")),
    ];

    public static string? Of(string recordingPath)
    {
        string stem = DataFile.WithoutExtension(recordingPath);
        string[] found = [.. Endings.SelectMany(ending => Tables(stem + ending))];
        return found.Length > 1
            ? throw new InputException($"{recordingPath}: both {found[0]} and {found[1]} could label it. Keep one.")
            : found.FirstOrDefault();
    }

    public static bool IsOne(string path)
    {
        string stem = DataFile.WithoutExtension(path);
        return Endings.Any(ending =>
            stem.EndsWith(ending, StringComparison.Ordinal) && Tables(stem[..^ending.Length]).Any()
        );
    }

    private static IEnumerable<string> Tables(string stem) =>
        TableFile.Extensions.Append(".csv.gz").Select(extension => stem + extension).Where(File.Exists);
}
