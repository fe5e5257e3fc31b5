using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Grouping;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;

namespace Locomode.Data.Inspection;

/// <summary>
/// Sees when a folder has a file for each sensor, and gives the line of locomode.yaml that joins them.
/// </summary>
/// <param name="options">How the folder is read.</param>
/// <param name="read">Those of its recordings that have been read, and need not be again.</param>
internal sealed class SensorFileGuess(ReadOptions options, IReadOnlyList<Recording> read)
{
    public const string Problem = "the files look like the sensors of shared recordings, and are not read as such";

    // Sensors are switched on one after another, but run together for most of the time.
    private const double LeastSharedTime = 0.7;

    // Left and right may as well be two trials, so those must also be as long as each other.
    private const double SameDuration = 0.98;

    // No clock that starts with its trial reads this much at the start.
    private const double RunningClockS = 1000;
    private const int TrialsTried = 2;

    private readonly Dictionary<string, Recording?> _byPath = read.GroupBy(recording => recording.Name)
        .ToDictionary(same => same.Key, same => (Recording?)same.First());

    public Finding[] Findings(IEnumerable<string> paths) =>
        Line(paths) is string line
            ? [new Finding(FindingKind.SensorFiles, [new Case(read, [], Problem) { Mends = [line] }], new Roster(read))]
            : [];

    /// <summary>Null unless the files of a folder among the paths look so.</summary>
    public string? Line(IEnumerable<string> paths)
    {
        var found = paths.Where(Directory.Exists).SelectMany(path => FileSearch.Candidates(path, options)).ToList();
        DataFile[] files =
        [
            .. found.Where(one => one.Reason is null && !Sidecar.IsOne(one.File.Path)).Select(one => one.File),
        ];
        var sensors = files.Any(file => file.Sensors.Length > 0)
            ? null
            : SensorFilePatterns
                .Of(files)
                .Where(trials => trials.Take(TrialsTried).All(RanTogether))
                .Select(trials => trials[0])
                .MaxBy(trial => trial.Length);
        if (sensors is null)
        {
            return null;
        }

        string[] names = [.. sensors.Select(one => string.Join('_', Words(one.Pattern)))];
        names =
            names.Distinct().Count() == names.Length && !names.Contains("")
                ? names
                : [.. names.Select((name, place) => $"{name}{place + 1}")];
        var pairs = names.Zip(sensors, (name, one) => $"{Roster.Quoted(name)}: {Roster.Quoted(one.Pattern)}");
        return $"sensor_files: {{{string.Join(", ", pairs)}}}";
    }

    private static string[] Words(string pattern) =>
        DataFile
            .WithoutExtension(pattern)
            .ToLowerInvariant()
            .Split(['-', '_', '.', ' ', '*', '/'], StringSplitOptions.RemoveEmptyEntries);

    private bool RanTogether((string Pattern, DataFile File)[] trial) =>
        trial.Index().All(one => trial.Take(one.Index).All(other => RanTogether(one.Item, other)));

    private bool RanTogether((string Pattern, DataFile File) one, (string Pattern, DataFile File) other)
    {
        // The same name in two formats is a source and its export.
        string[] apart =
        [
            .. Words(one.Pattern)
                .Union(Words(other.Pattern))
                .Except(Words(one.Pattern).Intersect(Words(other.Pattern))),
        ];
        if (
            apart is []
            || apart.Any(GroupNames.IsTrial)
            || Read(one.File) is not { Rows: > 1 } first
            || Read(other.File) is not { Rows: > 1 } second
        )
        {
            return false;
        }

        double sharedS = Math.Min(first.TimesS[^1], second.TimesS[^1]) - Math.Max(first.TimesS[0], second.TimesS[0]);
        double share = sharedS / Math.Max(first.DurationS, second.DurationS);
        bool differ =
            2 * first.Channels.Intersect(second.Channels, Names.Comparer).Count()
            < Math.Min(first.Channels.Length, second.Channels.Length);
        bool shareClock = first.TimesS[0] > RunningClockS && first.TimesS[0] != second.TimesS[0];
        double least =
            !differ && !shareClock && apart.Any(word => word is "left" or "right" or "l" or "r")
                ? SameDuration
                : LeastSharedTime;
        return (differ || shareClock || apart.Any(GroupNames.IsSensor)) && share > least;
    }

    private Recording? Read(DataFile file)
    {
        if (!_byPath.TryGetValue(file.Path, out var recording))
        {
            try
            {
                var plan = ReadPlan.ForOneSide(file, new ReadOptions { Choices = options.Choices }.WithoutLabels());
                recording = RecordingFile
                    .Read(plan with { Choices = plan.Choices with { Channels = null } })
                    .FirstOrDefault();
            }
            catch (InputException)
            {
                // A file that cannot be read is no evidence either way.
            }

            _byPath[file.Path] = recording;
        }

        return recording;
    }
}
