using IOPath = System.IO.Path;

namespace Locomode.Data.Files;

/// <summary>A file that may hold a recording.</summary>
/// <param name="Path">Where it is, as the user would write it.</param>
/// <param name="RelativePath">Its place under the folder that was given, or its name if it was given itself.</param>
/// <param name="Subject">The person that its folder names.</param>
/// <param name="Named">Whether the user named this very file, so that it cannot be a stray.</param>
internal sealed record DataFile(string Path, string RelativePath, string Subject, bool Named)
{
    /// <summary>
    /// If it stands for a recording that has a file for each sensor, all of those. Its own is the first.
    /// </summary>
    public SensorFile[] Sensors { get; init; } = [];

    /// <summary>For such a recording, a path without the sensors' parts of the names, and without an ending.</summary>
    public string? SharedStem { get; init; }

    /// <summary>The relative path without .csv, .csv.gz or the like.</summary>
    public string Stem => WithoutExtension(RelativePath);

    public static string WithoutExtension(string path) => IOPath.ChangeExtension(WithoutGzip(path), null);

    /// <summary>The ending, or the one before a .gz.</summary>
    public static string ExtensionOf(string path) => IOPath.GetExtension(WithoutGzip(path));

    public static DataFile Of(string path) => new(path, IOPath.GetFileName(path), FolderName(path), true);

    /// <summary>Whether the end of the file's path fits a pattern such as *_left.csv or pilot/*.</summary>
    public bool Matches(string pattern) => Names.Matches(Tail(pattern), pattern);

    /// <summary>As many levels from the end of the path as the pattern has. Of sensors' paths, one that fits.</summary>
    public string Tail(string pattern) =>
        Sensors.Select(sensor => Tail(sensor.Path, pattern)).FirstOrDefault(tail => Names.Matches(tail, pattern))
        ?? Tail(Path, pattern);

    /// <summary>A file that was found in a folder, at any depth.</summary>
    public static DataFile Under(string folder, string file)
    {
        string relative = IOPath.GetRelativePath(folder, file);
        string[] levels = relative.Split(IOPath.DirectorySeparatorChar);
        return new DataFile(file, relative, levels.Length > 1 ? levels[0] : FolderName(file), false);
    }

    private static string Tail(string path, string pattern) =>
        string.Join(
            '/',
            IOPath.GetFullPath(path).Split(IOPath.DirectorySeparatorChar).TakeLast(pattern.Split('/').Length)
        );

    private static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    private static string FolderName(string file) => new FileInfo(file).Directory?.Name ?? "";
}

/// <summary>Where one sensor's part of a recording is, or would be.</summary>
internal sealed record SensorFile(string Sensor, string Path, bool Exists);
