using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Formats;
using Locomode.Data.KnownSets;
using Locomode.Data.Labelling;
using Locomode.Data.Mending;

namespace Locomode.Data.DataSets;

/// <summary>Finds the files that may hold recordings among the paths that the user gave.</summary>
internal static class FileSearch
{
    // A shorter table with no times is a list of people or trials, even when a rate is given.
    private const int ShortestUntimed = 100;
    private const string NoRecording = "not a recording";

    /// <summary>The files in or among these paths, in ordinal order within each, and each only once.</summary>
    public static List<DataFile> Find(IEnumerable<string> paths, ReadOptions options, Action<string> warn)
    {
        List<DataFile> files =
        [
            .. paths.SelectMany(path => Find(path, options, warn)).DistinctBy(file => RealPath.Of(file.Path)),
        ];

        // A shell's * brings the label files along with their recordings.
        files.RemoveAll(file =>
            files.Count > 1 && (Sidecar.IsOne(file.Path) || file.Path == options.Choices.LabelFile)
        );
        return files;
    }

    /// <summary>
    /// The files under a folder that the user does not ignore, each with any plain reason not to read it.
    /// </summary>
    public static List<(DataFile File, string? Reason)> Candidates(string folder, ReadOptions options)
    {
        Dictionary<string, ReadChoices> byFolder = [];
        List<(DataFile File, string? Reason)> found = [];
        foreach (
            var file in FolderWalk
                .Files(folder)
                .Where(path => !IsOwnFile(path))
                .Select(path => DataFile.Under(folder, path))
        )
        {
            string own = Path.GetDirectoryName(file.Path)!;
            bool isHidden = file
                .RelativePath.Split(Path.DirectorySeparatorChar)
                .Any(level => level is ['.', ..] or ['~', '$', ..] or "__MACOSX");
            var choices = byFolder[own] = byFolder.GetValueOrDefault(own)
                ?? DatasetFile.Settle(options.Choices, file.Path);
            var joined = isHidden ? file : Joined(file, choices);
            if (!choices.Ignored.Any(joined.Matches))
            {
                found.Add((joined, isHidden ? NoRecording : WhyPassedOver(joined)));
            }
        }

        // The labels of a joined recording may be named after all its sensors together.
        HashSet<string?> labels =
        [
            .. found
                .Where(one => one.File.SharedStem is not null)
                .Select(one => Sidecar.Of($"{one.File.SharedStem}.csv")),
        ];
        return [.. found.DistinctBy(one => one.File.Path).Where(one => !labels.Contains(one.File.Path))];
    }

    private static bool IsOwnFile(string path) =>
        Path.GetFileName(path) == DatasetFile.Name
        || MendNote.IsOne(path)
        || path.EndsWith(".notes.yaml", StringComparison.Ordinal);

    private static DataFile Joined(DataFile file, ReadChoices choices) =>
        choices.SensorFiles is { } sensors && !Sidecar.IsOne(file.Path) ? sensors.Join(file) ?? file : file;

    // Beside joined recordings, a lone table is one more export or result.
    private static List<DataFile> Unfitting(DataFile[] lone, ReadOptions options) =>
        [
            .. lone.GroupBy(file => Path.GetDirectoryName(file.Path))
                .Where(folder => DatasetFile.Settle(options.Choices, folder.First().Path).SensorFiles is not null)
                .SelectMany(folder => folder)
                .Where(file => !Sidecar.IsOne(file.Path)),
        ];

    private static List<DataFile> Find(string path, ReadOptions options, Action<string> warn)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [Joined(DataFile.Of(path), DatasetFile.Settle(options.Choices, path))]
                : throw new InputException($"{path}: no such file or folder.");
        }

        var found = Candidates(path, options);
        var readable = found
            .Where(one => one.Reason is null)
            .Select(one => one.File)
            .ToLookup(file => file.Sensors is []);
        var unfitting = Unfitting([.. readable[true]], options);
        if (unfitting.Count > 0 && !readable[false].Any())
        {
            warn($"{path}: no file fits sensor_files in {DatasetFile.Name}, so each is read as a recording of its own");
            unfitting.Clear();
        }

        var others = Copies([.. readable[true].Except(unfitting)], options);
        unfitting.ForEach(file => others[file] = $"no pattern of sensor_files in {DatasetFile.Name} fits");
        var byReason = found.ToLookup(one => one.Reason ?? others.GetValueOrDefault(one.File), one => one.File);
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

            using var reader = RecordingTables.OpenOne(plan);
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

    private static string? WhyPassedOver(DataFile file) =>
        FolderWalk.HasUnreadableName(file.Path) ? "the name is not UTF-8, so it cannot be opened; rename it"
        : file.Sensors.Length > 0 ? null
        : FormatCatalogue.ByName(file.Path) is null ? NoRecording
        : Enabl3s.WhyPassedOver(file.Path);
}
