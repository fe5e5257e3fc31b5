using System.Runtime.ExceptionServices;

namespace Locomode.Data;

/// <summary>Reads the user's DATA: files and folders of recordings.</summary>
internal static class DataSet
{
    /// <summary>Recordings that all have the same channels in the same order, and spell each label one way.</summary>
    public static List<Recording> Load(IEnumerable<string> paths, ReadOptions options, Action<string> warn)
    {
        var recordings = LoadAsTheyAre(paths, options, warn);
        foreach (var recording in recordings)
        {
            recording.Notes.Warnings.ToList().ForEach(warning => warn($"{recording.Name}: {warning}"));
        }

        recordings.RemoveAll(recording => recording.Rows == 0);
        if (recordings.Count == 0)
        {
            throw new InputException($"{Names.List(paths)}: there are no rows to read.");
        }

        string[] channels = SharedChannels(recordings);
        return [.. recordings.Select(recording => recording.WithChannels(channels))];
    }

    /// <summary>Recordings with whatever channels each has. Their own warnings stay in their notes.</summary>
    public static List<Recording> LoadAsTheyAre(IEnumerable<string> paths, ReadOptions options, Action<string> warn)
    {
        var files = DataFile.Find(paths, warn);
        var results = new (List<Recording>? Recordings, Exception? Failure)[files.Count];
        Parallel.For(0, files.Count, index =>
        {
            try
            {
                results[index] = (RecordingFile.Read(files[index], options), null);
            }
            catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
            {
                results[index] = ([], failure);
            }
        });

        // Failures are told in file order, so that the message does not depend on which thread was first.
        foreach (var (file, failure) in files.Zip(results.Select(result => result.Failure)))
        {
            if (failure is NotARecordingException stray && !file.Named)
            {
                warn(stray.PassedOver);
            }
            else if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        List<Recording> recordings = [.. results.SelectMany(result => result.Recordings ?? [])];
        return recordings.Count > 0
            ? WithOneSpelling(recordings, options.Model)
            : throw new InputException($"{Names.List(paths)}: there are no recordings to read.");
    }

    /// <summary>The people, in ordinal order.</summary>
    public static string[] Subjects(this IEnumerable<Recording> recordings) =>
        [.. recordings.Select(recording => recording.Subject).Distinct().Order(StringComparer.Ordinal)];

    private static string[] SharedChannels(List<Recording> recordings)
    {
        string[] channels = [.. recordings.SelectMany(recording => recording.Channels).Distinct(Names.Comparer)];
        foreach (string channel in channels)
        {
            var lacking = recordings.Find(recording => Names.IndexOf(recording.Channels, channel) < 0);
            if (lacking is not null)
            {
                var having = recordings.First(recording => Names.IndexOf(recording.Channels, channel) >= 0);
                throw new InputException(
                    $"{lacking.Name}: it has no channel '{channel}', which {having.Name} has. "
                    + $"{Names.Suggest(channel, lacking.Channels)} Choose the channels to use with --channels.");
            }
        }

        return channels;
    }

    // The model's spelling if there is one, else the commonest. People are merged likewise: Ann is ann.
    private static List<Recording> WithOneSpelling(List<Recording> recordings, Model? model)
    {
        var commonestFirst = recordings
            .SelectMany(recording => recording.Episodes())
            .Where(episode => episode.Label is not null)
            .AggregateBy(episode => episode.Label!, 0L, (rows, episode) => rows + episode.Rows)
            .OrderByDescending(label => label.Value)
            .Select(label => label.Key);
        var labels = new HashSet<string>((model?.Labels ?? []).Concat(commonestFirst), Names.Comparer);
        var subjects = new HashSet<string>(recordings.Select(recording => recording.Subject), Names.Comparer);
        return
        [
            .. recordings.Select(recording => recording.WithLabels(label => Spelled(labels, label)) with
            {
                Subject = Spelled(subjects, recording.Subject),
            }),
        ];
    }

    private static string Spelled(HashSet<string> spellings, string name) =>
        spellings.TryGetValue(name, out string? spelling) ? spelling : name;
}
