using Locomode.Data.Files;

namespace Locomode.Data.Choices;

/// <summary>A pattern for each sensor's files. Files whose stars stand for the same texts are one recording.</summary>
internal sealed record SensorFiles((string Sensor, string Pattern)[] Patterns)
{
    public static SensorFiles From(YamlValue value)
    {
        const string Example = "such as {thigh: \"thigh-*.csv\", shank: \"shank-*.csv\"}";
        (string Sensor, string Pattern)[] patterns = value.IsMap
            ? [.. value.Pairs.Select(pair => (pair.Key.Text, pair.Value.Text.Replace('\\', '/')))]
            : [];
        string? problem = patterns switch
        {
            [] => $"sensor_files needs a name and a pattern for each sensor, {Example}.",
            _ when patterns.Any(one =>
                    one.Sensor.Length == 0 || one.Pattern.Split('/').Any(level => level is "" or "." or "..")
                ) => $"each sensor needs a name, and a pattern for the end of its files' paths, {Example}.",
            _ when patterns.DistinctBy(one => one.Pattern.AsSpan().Count('*')).Count() > 1 =>
                "the patterns of sensor_files need as many stars each, since those tell which files belong together.",
            _ when patterns.DistinctBy(one => one.Pattern, Names.Comparer).Count() < patterns.Length =>
                "two sensors have the same pattern.",
            _ => null,
        };
        return problem is null ? new SensorFiles(patterns) : throw value.Error(problem);
    }

    /// <summary>Whether a sensor's name says that its file holds labels, and no samples.</summary>
    public static bool HoldsLabels(string sensor) => sensor.ToUpperInvariant() is "LABEL" or "LABELS" or "EVENTS";

    /// <summary>The recording that a file is one sensor of; null if it fits no pattern.</summary>
    public DataFile? Join(DataFile file)
    {
        // Where walk_force.csv fits both *.csv and *_force.csv, it is the pattern that says more.
        var (pattern, stars) = Patterns
            .Select(one => (one.Pattern, Stars: Names.Stars(file.Tail(one.Pattern), one.Pattern)))
            .Where(fit => fit.Stars is not null)
            .OrderByDescending(fit => fit.Pattern.Length)
            .FirstOrDefault();
        if (stars is null)
        {
            return null;
        }

        int levels = pattern.Split('/').Length;
        string folder = Above(file.Path, levels);
        SensorFile[] sensors = [.. Patterns.Select(one => Find(one.Sensor, folder, Filled(one.Pattern, stars)))];
        string name = NameOf(pattern, stars, folder);
        string[] above = file.RelativePath.Split(Path.DirectorySeparatorChar).SkipLast(levels).ToArray();

        // Where the folder that was given holds the sensors' folders, those name no person.
        bool isInSensorsFolder =
            above is [] && levels > 1 && !pattern.Split('/')[0].Contains('*', StringComparison.Ordinal);
        string person = name.Split(Path.DirectorySeparatorChar) is [var first, _, ..]
            ? first
            : new DirectoryInfo(folder).Name;
        return file with
        {
            Path = Array.Find(sensors, sensor => sensor.Exists && !HoldsLabels(sensor.Sensor))?.Path ?? file.Path,
            RelativePath = Path.Combine([.. above, $"{name}.csv"]),
            Subject = isInSensorsFolder ? person : file.Subject,
            Sensors = sensors,
            SharedStem = Path.Combine(folder, name),
        };
    }

    private static string Above(string path, int levels)
    {
        string[] own = path.Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar);
        bool isPlain = own.Length > levels && !own.TakeLast(levels).Any(level => level is "" or "." or "..");
        string folder = isPlain ? path : Path.GetFullPath(path);
        return Enumerable.Range(0, levels).Aggregate(folder, (inner, _) => Path.GetDirectoryName(inner) ?? inner);
    }

    private static string Filled(string pattern, string[] stars) =>
        string.Concat(pattern.Split('*').Zip(stars.Append(""), (text, star) => text + star));

    // Patterns ignore case, and most file systems do not.
    private static SensorFile Find(string sensor, string folder, string tail)
    {
        string path = tail.Split('/').Aggregate(folder, (outer, level) => Entry(outer, level));
        return new SensorFile(sensor, path, File.Exists(path));

        static string Entry(string outer, string name) =>
            Path.Combine(outer, name) is var exact && (Path.Exists(exact) || !Directory.Exists(outer))
                ? exact
                : Directory
                    .EnumerateFileSystemEntries(outer)
                    .FirstOrDefault(entry => Names.Comparer.Equals(Path.GetFileName(entry), name), exact);
    }

    // What the stars stand for, in the folders that they stand in. Files with none go by their folder's name.
    private static string NameOf(string pattern, string[] stars, string folder)
    {
        var unused = new Queue<string>(stars);
        List<string> levels = [];
        foreach (string level in pattern.Split('/'))
        {
            var own = Enumerable
                .Range(0, level.AsSpan().Count('*'))
                .Select(_ => unused.Dequeue().Trim('-', '_', '.', ' '));
            levels.Add(string.Join('_', own.Where(text => text.Length > 0)));
        }

        string last = levels.FindLast(level => level.Length > 0) ?? new DirectoryInfo(folder).Name;
        return Path.Combine([.. levels.SkipLast(1), last]);
    }
}
