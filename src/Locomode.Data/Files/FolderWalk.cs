namespace Locomode.Data.Files;

/// <summary>Lists the files under a folder, each once however many links lead to it.</summary>
internal static class FolderWalk
{
    private const int Deepest = 16;

    /// <summary>In ordinal order. What can be reached with no link is listed under that path.</summary>
    public static List<string> Files(string folder)
    {
        var everything = new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = false };
        HashSet<string> seen = new(RealPath.Comparer);
        List<string> files = [];
        var waiting = new PriorityQueue<(string Path, int Depth), (int Links, string Path)>(
            Comparer<(int Links, string Path)>.Create(
                (one, other) =>
                    one.Links != other.Links ? one.Links - other.Links : string.CompareOrdinal(one.Path, other.Path)
            )
        );
        string top = RealPath.Of(folder);
        waiting.Enqueue((folder, 0), (0, folder));
        while (waiting.TryDequeue(out var entry, out var order))
        {
            if (RealPathOf(entry.Path) is not string real || !seen.Add(real) || (order.Links > 0 && IsAbove(real, top)))
            {
                continue;
            }

            if (!Directory.Exists(entry.Path))
            {
                files.Add(entry.Path);
                continue;
            }

            foreach (
                string inner in entry.Depth <= Deepest
                    ? Directory.EnumerateFileSystemEntries(entry.Path, "*", everything)
                    : []
            )
            {
                waiting.Enqueue(
                    (inner, entry.Depth + 1),
                    (order.Links + (new FileInfo(inner).LinkTarget is null ? 0 : 1), inner)
                );
            }
        }

        files.Sort(StringComparer.Ordinal);
        return files;
    }

    /// <summary>Whether a listed file cannot be opened, because its name on the disk is not UTF-8.</summary>
    public static bool HasUnreadableName(string path) =>
        path.Contains('\uFFFD', StringComparison.Ordinal) && !File.Exists(path);

    // A link up out of the folder would bring in all that lies beside it.
    private static bool IsAbove(string real, string top) =>
        top.StartsWith(
            Path.TrimEndingDirectorySeparator(real).TrimEnd('/') + Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        );

    // Null for links that lead only to each other.
    private static string? RealPathOf(string path)
    {
        try
        {
            return RealPath.Of(path);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
