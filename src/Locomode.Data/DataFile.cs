using Locomode.Data.Choices;
using Locomode.Data.KnownSets;
using Locomode.Data.Labelling;
using IOPath = System.IO.Path;

namespace Locomode.Data;

/// <summary>A file that may hold a recording.</summary>
/// <param name="Path">Where it is, as the user would write it.</param>
/// <param name="RelativePath">Its place under the folder that was given, or its name if it was given itself.</param>
/// <param name="Subject">The person that its folder names.</param>
/// <param name="Named">Whether the user named this very file, so that it cannot be a stray.</param>
internal sealed record DataFile(string Path, string RelativePath, string Subject, bool Named)
{
    public static string[] TableExtensions { get; } =
    [".csv", ".tsv", ".txt", ".dat", ".asc", ".mot", ".sto", ".log", ".tab", ".xlsx", ".xls", ".gz"];

    /// <summary>The relative path without .csv, .csv.gz or the like.</summary>
    public string Stem => WithoutExtension(RelativePath);

    public static string WithoutExtension(string path) =>
        IOPath.ChangeExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path, null);

    /// <summary>The files in or among these paths, in ordinal order within each, and each only once.</summary>
    public static List<DataFile> Find(IEnumerable<string> paths, ReadOptions options, Action<string> warn)
    {
        List<DataFile> files =
        [
            .. paths.SelectMany(path => Find(path, options, warn)).DistinctBy(file => IOPath.GetFullPath(file.Path)),
        ];

        // A shell's * brings the label files along with their recordings.
        files.RemoveAll(file => files.Count > 1 && (Sidecar.IsOne(file.Path) || file.Path == options.LabelFile));
        return files;
    }

    public static DataFile Of(string path) => new(path, IOPath.GetFileName(path), FolderName(path), true);

    /// <summary>Whether the end of the file's path fits a pattern such as *_left.csv or pilot/*.</summary>
    public bool Matches(string pattern) => Names.Matches(Tail(pattern), pattern);

    /// <summary>As many levels from the end of the path as the pattern has.</summary>
    public string Tail(string pattern) =>
        string.Join(
            '/',
            IOPath.GetFullPath(Path).Split(IOPath.DirectorySeparatorChar).TakeLast(pattern.Split('/').Length)
        );

    private static List<DataFile> Find(string path, ReadOptions options, Action<string> warn)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [Of(path)] : throw new InputException($"{path}: no such file or folder.");
        }

        var everything = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = 0,
            IgnoreInaccessible = false,
            MaxRecursionDepth = 16,
        };
        var byReason = Directory
            .EnumerateFiles(path, "*", everything)
            .Where(file => IOPath.GetFileName(file) != DatasetFile.Name)
            .Order(StringComparer.Ordinal)
            .Select(file => Under(path, file))
            .ToLookup(file => file.WhyPassedOver(options));
        foreach (var passed in byReason.Where(reason => reason.Key is not null))
        {
            warn($"{path}: passed over {Names.List(passed.Select(file => file.RelativePath), 8)}: {passed.Key}");
        }

        return byReason[null].Any()
            ? [.. byReason[null]]
            : throw new InputException($"{path}: there are no recordings in this folder.");
    }

    private static DataFile Under(string folder, string file)
    {
        string relative = IOPath.GetRelativePath(folder, file);
        string[] levels = relative.Split(IOPath.DirectorySeparatorChar);
        return new DataFile(file, relative, levels.Length > 1 ? levels[0] : FolderName(file), false);
    }

    private static string FolderName(string file) => new FileInfo(file).Directory?.Name ?? "";

    private string? WhyPassedOver(ReadOptions options)
    {
        bool hidden = RelativePath
            .Split(IOPath.DirectorySeparatorChar)
            .Any(level => level is ['.', ..] or ['~', '$', ..] or "__MACOSX");
        if (hidden || !TableExtensions.Contains(IOPath.GetExtension(Path), Names.Comparer))
        {
            return "not a recording";
        }

        return DatasetFile.Apply(options, Path).Ignored.Any(Matches)
            ? $"{DatasetFile.Name} says to ignore it"
            : Enabl3s.WhyPassedOver(Path);
    }
}
