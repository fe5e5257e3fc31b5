using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;

namespace Locomode.Data.Converting;

/// <summary>Plans the plain CSV files that some recordings become.</summary>
/// <param name="Options">How to read them. Its rate, for a file with its own times, is the rate to write.</param>
/// <param name="Warn">Told what was passed over, cut or filled in.</param>
internal sealed record Conversion(ReadOptions Options, Action<string> Warn)
{
    /// <summary>Whether to write each episode as a file of its own.</summary>
    public bool ByEpisode { get; init; }

    /// <summary>Adds to the recordings once they are on their last clock, and before they are cut up.</summary>
    public Func<List<Recording>, List<Recording>> Annotate { get; init; } = recordings => recordings;

    public static bool NamesOneFile(string path) =>
        !Directory.Exists(path)
        && (
            path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            || path.EndsWith(".csv.gz", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>To one file, all the paths are sensors of one recording. To a folder, each is its own.</summary>
    public List<Output> Plan(string[] paths, string target)
    {
        var files = FileSearch.Find(paths, Options, Warn);
        var needs = Options.Needs with { RateYieldsToClock = true };
        var recordings = DataSet.Read(files, Options with { Needs = needs }, Warn);
        DataSet.TellNotes(recordings, recordings, Warn);
        string[] leftOut = [.. recordings.SelectMany(recording => recording.Notes.LeftOut.Keys).Distinct()];
        if (leftOut.Length > 0)
        {
            Warn($"only the time, the channels and one label column are written, and not {Names.List(leftOut, 6)}");
        }

        var fileOf = files.ToDictionary(file => file.Path);
        bool toFile =
            NamesOneFile(target)
            || (
                !ByEpisode
                && paths is [var only]
                && File.Exists(only)
                && !Directory.Exists(target)
                && !Path.EndsInDirectorySeparator(target)
                && recordings.Count == 1
            );
        if (toFile && ByEpisode)
        {
            throw new UsageException("--episodes writes many files, so --out must be a folder.");
        }

        List<Output> outputs = toFile
            ? [Whole(Annotate([Finish(Merged(recordings, fileOf))])[0], target)]
            :
            [
                .. Annotate(recordings.ConvertAll(Finish))
                    .GroupBy(one => one.Name)
                    .SelectMany(file => InFolder([.. file], fileOf[file.Key], target)),
            ];
        WriteCheck.Reserve([.. outputs.Select(output => (output.Recording.Name, output.Path))], files);
        return outputs;
    }

    private Recording Merged(List<Recording> recordings, Dictionary<string, DataFile> fileOf)
    {
        if (recordings.DistinctBy(recording => recording.Name).Count() < recordings.Count)
        {
            throw new InputException(
                $"{recordings[0].Name}: it holds several trials, people or sides. Give a folder as --out."
            );
        }

        string[] stems =
        [
            .. recordings.Select(recording => fileOf[recording.Name].Stem.Replace(Path.DirectorySeparatorChar, '_')),
        ];
        if (recordings.Count == 1)
        {
            return recordings[0];
        }

        var merged = SharedClock.Merge([.. stems.Zip(recordings)], !Options.Needs.HoldsSlowSensors);
        Tell(merged);
        return merged.Channels.Distinct(Names.Comparer).Count() == merged.Channels.Length
            ? merged
            : throw new InputException(
                "These files have the same name and the same channels. Rename one, to tell them apart."
            );
    }

    private Recording Finish(Recording recording)
    {
        recording = SharedClock.FillSlowChannels(
            recording with
            {
                Notes = recording.Notes with { Warnings = [] },
            },
            !Options.Needs.HoldsSlowSensors
        );
        Tell(recording);
        return Options.Choices.RateHz is double rateHz && rateHz != recording.RateHz
            ? SharedClock.AtRate(recording, rateHz)
            : recording;
    }

    private IEnumerable<Output> InFolder(Recording[] ofOneFile, DataFile file, string folder) =>
        ofOneFile.SelectMany(
            (one, index) =>
            {
                // The folder must go on naming the person, when it was a column or the file's name that did.
                string person = one.Subject == file.Subject ? "" : FileName(one.Subject);
                string part = ofOneFile.Any(other => other.Side != one.Side) ? $"_{one.Side}" : "";
                part = one.Trial.Length > 0 ? $"_{FileName(one.Trial)}{part}" : part;
                part +=
                    ofOneFile.Count(other =>
                        (other.Subject, other.Side, other.Trial) == (one.Subject, one.Side, one.Trial)
                    ) > 1
                        ? $"_{index + 1}"
                        : "";
                string stem = Path.Combine(folder, person, file.Stem + part);
                return ByEpisode ? Episodes(one, stem) : [Whole(one, $"{stem}.csv")];
            }
        );

    private static Output Whole(Recording recording, string path) =>
        new(path, recording, StepCount.Rows(recording)?.Length);

    private static IEnumerable<Output> Episodes(Recording recording, string stem)
    {
        int[]? steps = StepCount.Rows(recording);
        var episodes = recording.Episodes().Where(episode => episode.Label is not null).ToList();
        return episodes.Count == 0
            ? throw new InputException($"{recording.Name}: it has no labels, so it has no episodes to write.")
            : episodes.Select(
                (episode, index) =>
                    new Output(
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{stem}_{index + 1:D3}_{FileName(episode.Label!)}.csv"
                        ),
                        recording.Slice(episode.Start, episode.End),
                        steps?.Count(row => row >= episode.Start && row < episode.End)
                    )
            );
    }

    private static string FileName(string text) =>
        string.Concat(text.Take(60).Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_'));

    private void Tell(Recording recording) => recording.Warnings.ToList().ForEach(Warn);

    /// <summary>One file to write, with its steps if they can be counted.</summary>
    internal sealed record Output(string Path, Recording Recording, int? Steps);
}
