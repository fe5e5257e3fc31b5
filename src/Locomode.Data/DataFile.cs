namespace Locomode.Data;

/// <summary>A file that may hold a recording.</summary>
/// <param name="Path">Where it is, as the user would write it.</param>
/// <param name="RelativePath">Its place under the folder that was given, or its name if it was given itself.</param>
/// <param name="Subject">The person that its folder names.</param>
/// <param name="Named">Whether the user named this very file, so that it cannot be a stray.</param>
internal sealed record DataFile(string Path, string RelativePath, string Subject, bool Named)
{
    private static readonly string[] TableExtensions =
        [".csv", ".tsv", ".txt", ".dat", ".asc", ".mot", ".sto", ".log", ".tab", ".xlsx", ".xls", ".gz"];

    /// <summary>The relative path without .csv, .csv.gz or the like.</summary>
    public string Stem
    {
        get
        {
            bool packed = RelativePath.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
            return System.IO.Path.ChangeExtension(packed ? RelativePath[..^3] : RelativePath, null);
        }
    }

    /// <summary>The files in or among these paths, in ordinal order within each, and each only once.</summary>
    public static List<DataFile> Find(IEnumerable<string> paths, Action<string> warn) =>
        [.. paths.SelectMany(path => Find(path, warn)).DistinctBy(file => System.IO.Path.GetFullPath(file.Path))];

    public static DataFile Of(string path) => new(path, System.IO.Path.GetFileName(path), FolderName(path), true);

    private static List<DataFile> Find(string path, Action<string> warn)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [Of(path)] : throw new InputException($"{path}: no such file or folder.");
        }

        List<DataFile> files = [];
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = 0,
            IgnoreInaccessible = false,
            MaxRecursionDepth = 16,
        };
        foreach (string file in Directory.EnumerateFiles(path, "*", options).Order(StringComparer.Ordinal))
        {
            string relative = System.IO.Path.GetRelativePath(path, file);
            string[] levels = relative.Split(System.IO.Path.DirectorySeparatorChar);
            bool hidden = levels.Any(level => level is ['.', ..] or ['~', '$', ..] or "__MACOSX");
            if (hidden || !TableExtensions.Contains(System.IO.Path.GetExtension(file), Names.Comparer))
            {
                warn($"{file}: not a recording; passed over");
                continue;
            }

            files.Add(new DataFile(file, relative, levels.Length > 1 ? levels[0] : FolderName(file), false));
        }

        return files.Count > 0 ? files : throw new InputException($"{path}: there are no recordings in this folder.");
    }

    private static string FolderName(string file) => new FileInfo(file).Directory?.Name ?? "";
}
