using System.Text.RegularExpressions;
using Locomode.Data.Files;

namespace Locomode.Data.Inspection;

/// <summary>
/// The ways in which some files' names could divide into a part for the sensor and a part for the trial.
/// </summary>
internal static partial class SensorFilePatterns
{
    private const int MostSensors = 20;
    private const int MostWords = 3;

    /// <summary>
    /// For each way, the trials that have its commonest set of sensors: each sensor's pattern and file.
    /// </summary>
    public static IEnumerable<(string Pattern, DataFile File)[][]> Of(IReadOnlyList<DataFile> files) =>
        Ways()
            .Select(way => Trials(files, way))
            .Where(trials => 3 * trials.Sum(trial => trial.Length) >= files.Count && trials.Length > 0);

    // Each gives a pattern from the levels of a path, or null. The likelier come first.
    private static IEnumerable<Func<string[], string?>> Ways()
    {
        for (int count = 1; count <= MostWords; count++)
        {
            int words = count;
            yield return path =>
                Joints(path[^1]) is var joints && joints.Length >= words ? $"*{path[^1][joints[^words]..]}" : null;
            yield return path =>
                Joints(path[^1]) is var joints && joints.Length >= words
                    ? $"{path[^1][..(joints[words - 1] + 1)]}*{Ending(path[^1])}"
                    : null;
        }

        for (int count = 1; count <= MostWords; count++)
        {
            int before = count;
            yield return path =>
                Joints(path[^1]) is var joints && joints.Length > before
                    ? $"*{path[^1][joints[before - 1]..(joints[before] + 1)]}*{Ending(path[^1])}"
                    : null;
        }

        yield return path => path[^1];
        yield return path => path.Length > 1 ? $"{path[^2]}/*{Ending(path[^1])}" : null;
        yield return path => path.Length > 2 ? $"{path[^3]}/*/*{Ending(path[^1])}" : null;
    }

    private static (string Pattern, DataFile File)[][] Trials(
        IReadOnlyList<DataFile> files,
        Func<string[], string?> way
    )
    {
        var alike = files
            .Select(file => (Pattern: way(file.RelativePath.Split(Path.DirectorySeparatorChar))!, File: file))
            .Where(one => one.Pattern is not null)
            .GroupBy(one => TrialOf(one.File, one.Pattern))
            .Select(trial => trial.ToArray())
            .Where(trial => trial.Length is > 1 and <= MostSensors)
            .GroupBy(trial => string.Join('\n', trial.Select(one => one.Pattern)));
        return [.. alike.MaxBy(same => same.Sum(trial => trial.Length))?.AsEnumerable() ?? []];
    }

    private static string TrialOf(DataFile file, string pattern) =>
        string.Join(
            '\n',
            [
                .. file.RelativePath.Split(Path.DirectorySeparatorChar).SkipLast(pattern.Split('/').Length),
                .. Names.Stars(file.Tail(pattern), pattern) ?? [],
            ]
        );

    private static string Ending(string name) => name[DataFile.WithoutExtension(name).Length..];

    private static int[] Joints(string name) =>
        [.. Joint().Matches(DataFile.WithoutExtension(name)).Select(joint => joint.Index)];

    [GeneratedRegex("(?<=[^-_. ])[-_. ]")]
    private static partial Regex Joint();
}
