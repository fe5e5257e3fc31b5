using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Formats;
using Locomode.Data.KnownSets;
using Locomode.Data.Labelling;

namespace Locomode.Data.DataSets;

/// <summary>Finds the files that may hold recordings among the paths that the user gave.</summary>
internal static class FileSearch
{
    /// <summary>The files in or among these paths, in ordinal order within each, and each only once.</summary>
    public static List<DataFile> Find(IEnumerable<string> paths, ReadOptions options, Action<string> warn)
    {
        List<DataFile> files =
        [
            .. paths.SelectMany(path => Find(path, options, warn)).DistinctBy(file => Path.GetFullPath(file.Path)),
        ];

        // A shell's * brings the label files along with their recordings.
        files.RemoveAll(file => files.Count > 1 && (Sidecar.IsOne(file.Path) || file.Path == options.LabelFile));
        return files;
    }

    private static List<DataFile> Find(string path, ReadOptions options, Action<string> warn)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [DataFile.Of(path)]
                : throw new InputException($"{path}: no such file or folder.");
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
            .Where(file => Path.GetFileName(file) != DatasetFile.Name)
            .Order(StringComparer.Ordinal)
            .Select(file => DataFile.Under(path, file))
            .ToLookup(file => WhyPassedOver(file, options));
        foreach (var passed in byReason.Where(reason => reason.Key is not null))
        {
            warn($"{path}: passed over {Names.List(passed.Select(file => file.RelativePath), 8)}: {passed.Key}");
        }

        return byReason[null].Any()
            ? [.. byReason[null]]
            : throw new InputException($"{path}: there are no recordings in this folder.");
    }

    private static string? WhyPassedOver(DataFile file, ReadOptions options)
    {
        bool hidden = file.RelativePath
            .Split(Path.DirectorySeparatorChar)
            .Any(level => level is ['.', ..] or ['~', '$', ..] or "__MACOSX");
        if (hidden || !TableFile.Extensions.Contains(Path.GetExtension(file.Path), Names.Comparer))
        {
            return "not a recording";
        }

        return DatasetFile.Apply(options, file.Path).Ignored.Any(file.Matches)
            ? $"{DatasetFile.Name} says to ignore it"
            : Enabl3s.WhyPassedOver(file.Path);
    }
}
