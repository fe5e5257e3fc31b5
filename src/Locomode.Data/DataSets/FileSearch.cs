using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Formats;
using Locomode.Data.KnownSets;
using Locomode.Data.Labelling;
using Locomode.Data.Mending;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>Finds the files that may hold recordings among the paths that the user gave.</summary>
internal static class FileSearch
{
    // A shorter table with no times is a list of people or trials, even when a rate is given.
    private const int ShortestUntimed = 100;

    /// <summary>The files in or among these paths, in ordinal order within each, and each only once.</summary>
    public static List<DataFile> Find(IEnumerable<string> paths, ReadOptions options, Action<string> warn)
    {
        List<DataFile> files =
        [
            .. paths.SelectMany(path => Find(path, options, warn)).DistinctBy(file => Path.GetFullPath(file.Path)),
        ];

        // A shell's * brings the label files along with their recordings.
        files.RemoveAll(file =>
            files.Count > 1 && (Sidecar.IsOne(file.Path) || file.Path == options.Choices.LabelFile)
        );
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
        var found = Directory
            .EnumerateFiles(path, "*", everything)
            .Where(file => Path.GetFileName(file) != DatasetFile.Name && !MendNote.IsOne(file))
            .Where(file => !file.EndsWith(".notes.yaml", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(file => DataFile.Under(path, file))
            .Select(file => (File: file, Reason: WhyPassedOver(file, options)))
            .ToList();
        var copies = Copies([.. found.Where(one => one.Reason is null).Select(one => one.File)], options);
        var byReason = found.ToLookup(one => one.Reason ?? copies.GetValueOrDefault(one.File), one => one.File);
        foreach (var passed in byReason.Where(reason => reason.Key is not null))
        {
            warn($"{path}: passed over {Names.List(passed.Select(file => file.RelativePath), 8)}: {passed.Key}");
        }

        return byReason[null].Any()
            ? [.. byReason[null]]
            : throw new InputException(
                $"{path}: there are no recordings in this folder.{Refusal(found.Select(one => one.File))}"
            );
    }

    // Labs keep sources, exports and results side by side. A recording that is read twice could be on both sides of a
    // split.
    private static Dictionary<DataFile, string> Copies(List<DataFile> files, ReadOptions options)
    {
        var comesFirst = files.ToLookup(file => FormatCatalogue.ByName(file.Path)!.ComesFirst);
        if (comesFirst[false].Any() && comesFirst[true].FirstOrDefault(file => IsRecording(file, options)) is { } table)
        {
            string reason =
                $"the folder's recordings are tables such as {table.RelativePath}; to read these instead, name "
                + $"them, or ignore the tables in {DatasetFile.Name}";
            return comesFirst[false].ToDictionary(file => file, _ => reason);
        }

        return comesFirst[false]
            .GroupBy(file => file.Stem)
            .SelectMany(same => same.OrderBy(file => FormatCatalogue.Place(FormatCatalogue.ByName(file.Path)!)).Skip(1))
            .ToDictionary(file => file, _ => "a file of the same name in another format is read");
    }

    private static bool IsRecording(DataFile file, ReadOptions options)
    {
        try
        {
            // A model's channels are left out of it: a list of the participants lacks them too.
            var plan = ReadPlan.ForOneSide(file, options);
            plan = plan with
            {
                Choices = plan.Choices with { Channels = null, Variables = null, ColumnNames = null },
                Needs = plan.Needs with { Model = null, Channels = null, IgnoreLabels = true },
            };
            if (Sidecar.IsOne(file.Path) || file.Path == options.Choices.LabelFile)
            {
                return false;
            }

            using var reader = SampleReader.OpenFile(file.Path, plan);
            return reader.Roles.Time is not null || reader.Table.Layout.Rows.Length >= ShortestUntimed;
        }
        catch (InputException failure)
        {
            return failure is not NotARecordingException;
        }
    }

    // What the first of some files is, if it is of a format that is known and not read.
    private static string Refusal(IEnumerable<DataFile> files)
    {
        foreach (var file in files.Where(file => new FileInfo(file.Path) is { Length: > 0, LinkTarget: null }).Take(20))
        {
            try
            {
                using var source = new SourceFile(file.Path);
                ForeignFormats.RefuseKnown(source);
            }
            catch (InputException refusal)
            {
                return $" {refusal.Message}";
            }
        }

        return "";
    }

    private static string? WhyPassedOver(DataFile file, ReadOptions options)
    {
        bool hidden = file
            .RelativePath.Split(Path.DirectorySeparatorChar)
            .Any(level => level is ['.', ..] or ['~', '$', ..] or "__MACOSX");
        if (hidden || FormatCatalogue.ByName(file.Path) is null)
        {
            return "not a recording";
        }

        return DatasetFile.Settle(options.Choices, file.Path).Ignored.Any(file.Matches)
            ? $"{DatasetFile.Name} says to ignore it"
            : Enabl3s.WhyPassedOver(file.Path);
    }
}
