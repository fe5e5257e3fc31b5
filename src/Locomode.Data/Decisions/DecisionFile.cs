using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Recordings;

namespace Locomode.Data.Decisions;

/// <summary>
/// Where the decisions on one file's recordings lie. In it they follow each other, as predict writes them.
/// </summary>
internal sealed record DecisionFile(string Path, Recording[] Recordings)
{
    private static readonly string[] Endings = [".csv", ".csv.gz"];

    /// <summary>The files to write under a folder, laid out as the recordings are.</summary>
    public static List<DecisionFile> Under(string folder, IReadOnlyList<DataFile> files, IEnumerable<Recording> all)
    {
        var fileOf = files.ToDictionary(file => file.Path);
        bool needsPeople = files.Any(file => file.Named) ? files.Count > 1 : IsFromSeveralFolders(files);
        return
        [
            .. all.GroupBy(one => (one.Name, one.Side == Mirror.Mirrored))
                .Select(same =>
                {
                    var (name, isMirrored) = same.Key;
                    string stem = Stem(fileOf[name], needsPeople, isMirrored);
                    return new DecisionFile(System.IO.Path.Combine(folder, $"{stem}.csv"), [.. same]);
                }),
        ];
    }

    /// <summary>The files to read, given one of them or their folder.</summary>
    public static List<DecisionFile> Find(string path, IReadOnlyList<DataFile> files, IReadOnlyList<Recording> all)
    {
        var wanted = Under(path, files, all);
        if (!Directory.Exists(path))
        {
            return wanted is [var only]
                ? [only with { Path = path }]
                : throw new InputException(
                    $"{path} holds the decisions on one file, and there are {wanted.Count} to score. "
                        + "Give a folder that is laid out as the recordings are."
                );
        }

        var fileOf = files.ToDictionary(file => file.Path);
        var found = wanted.ConvertAll(one => Existing(path, fileOf[one.Recordings[0].Name], one.Recordings[0].Side));
        var lacking = wanted.Where((_, index) => found[index] is null).ToList();
        if (lacking.Count > 0)
        {
            bool areMirrored = lacking.TrueForAll(one => one.Recordings[0].Side == Mirror.Mirrored);
            throw new InputException(
                $"The decisions on {Names.List(lacking.Select(one => one.Recordings[0].Name), 4)} are missing: "
                    + $"there is no {Names.List(lacking.Select(one => one.Path), 4)}."
                    + (areMirrored ? " To score one side alone, give --side recorded." : "")
            );
        }

        List<DecisionFile> plan = [.. wanted.Select((one, index) => one with { Path = found[index]! })];
        return plan.GroupBy(one => one.Path).FirstOrDefault(same => same.Count() > 1) is { } shared
            ? throw new InputException(
                $"{shared.Key} could be the decisions on "
                    + $"{Names.List(shared.Select(one => one.Recordings[0].Name), 4)}. "
                    + "Put each person's in a folder with their name."
            )
            : plan;
    }

    /// <summary>
    /// A file's decisions, in its person's folder or else at its own place; null if they are in neither.
    /// </summary>
    public static string? Existing(string folder, DataFile file, string? side = null) =>
        new[] { Stem(file, true, side == Mirror.Mirrored), Stem(file, false, side == Mirror.Mirrored) }
            .SelectMany(stem => Endings.Select(ending => System.IO.Path.Combine(folder, stem + ending)))
            .FirstOrDefault(File.Exists);

    private static bool IsFromSeveralFolders(IReadOnlyList<DataFile> files) =>
        files.Select(file => file.Path[..^file.RelativePath.Length]).Distinct().Skip(1).Any();

    private static string Stem(DataFile file, bool withPerson, bool isMirrored)
    {
        bool isInFolder = System.IO.Path.GetDirectoryName(file.Stem) is [_, ..];
        string stem = withPerson && !isInFolder ? System.IO.Path.Combine(file.Subject, file.Stem) : file.Stem;
        return isMirrored ? $"{stem}_{Mirror.Mirrored}" : stem;
    }
}
