using System.Runtime.ExceptionServices;
using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;

namespace Locomode.Data.DataSets;

/// <summary>Reads the user's DATA: files and folders of recordings.</summary>
internal static class DataSet
{
    private const int MostStraysNamed = 8;

    /// <summary>Recordings that all have the same channels in the same order, and spell each label one way.</summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="warn">Told what was passed over or assumed.</param>
    /// <param name="tellsNotes">False if the caller tells the recordings' own warnings, among other findings.</param>
    public static List<Recording> Load(
        IEnumerable<string> paths,
        ReadOptions options,
        Action<string> warn,
        bool tellsNotes = true
    )
    {
        var recordings = Read(FileSearch.Find(paths, options, warn), options, warn);
        TellNotes(tellsNotes ? recordings : recordings.FindAll(recording => recording.Rows == 0), recordings, warn);
        recordings.RemoveAll(recording => recording.Rows == 0);
        if (recordings.Count == 0)
        {
            throw new InputException($"{Names.List(paths)}: there are no rows to read.");
        }

        recordings = OutputCheck.Apply(recordings, options, warn);
        var guessed = recordings
            .SelectMany(recording => recording.Notes.LeftOut)
            .Where(column => options is { Needs.Channels: null, Choices.Channels: null } && column.Value.IsWorthWarning)
            .Select(column => $"{column.Key} ({column.Value.Text})")
            .Distinct()
            .ToList();
        if (guessed.Count > 0)
        {
            warn($"not used as channels: {Names.List(guessed, 6)}; --channels chooses");
        }

        string[] channels = SharedChannels(recordings, warn);
        return [.. recordings.Select(recording => recording.WithChannels(channels))];
    }

    /// <summary>Warns once of each cause in the notes of some of a set's recordings.</summary>
    public static void TellNotes(IReadOnlyList<Recording> some, IReadOnlyList<Recording> all, Action<string> warn)
    {
        foreach (var finding in ReadingFindings.Of(some, new Roster(all)))
        {
            warn(finding.Brief);
        }
    }

    /// <summary>Recordings with whatever channels each has. Their own warnings stay in their notes.</summary>
    public static List<Recording> Read(IReadOnlyList<DataFile> files, ReadOptions options, Action<string> warn)
    {
        if (options.Choices.LabelFile is not null && files.Count > 1 && !options.Needs.RateYieldsToClock)
        {
            throw new UsageException(
                "--labels is for one recording. With several, name each label file after its recording."
            );
        }

        string[] spanColumns = [.. files.SelectMany(file => SpanFile.Beside(file.Path).Columns).Distinct()];
        options = options with { Needs = options.Needs with { SpanColumns = spanColumns } };
        var results = new (List<Recording>? Recordings, Exception? Failure)[files.Count];
        Parallel.For(0, files.Count, index =>
        {
            try
            {
                results[index] = (ReadOne(files[index], options), null);
            }
            catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
            {
                results[index] = ([], failure);
            }
        });

        // Failures are told in file order, so that the message does not depend on which thread was first.
        bool anyWasRead = results.Any(result => result.Failure is not NotARecordingException);
        List<NotARecordingException> strays = [];
        foreach (var (file, failure) in files.Zip(results.Select(result => result.Failure)))
        {
            if (failure is NotARecordingException stray && !file.Named && anyWasRead)
            {
                strays.Add(stray);
                FileLedger.NotePassedOver(file.Path);
            }
            else if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        foreach (var same in strays.GroupBy(stray => stray.Problem))
        {
            int most = options.Needs.IsInspection ? int.MaxValue : MostStraysNamed;
            warn(same.First().PassedOverAt(Names.List(same.Select(stray => stray.Place), most)));
        }

        FileLedger.CheckOutputs();
        List<Recording> recordings = [.. results.SelectMany(result => result.Recordings ?? [])];
        recordings.Select(recording => recording.Notes.Assumption).OfType<string>().Distinct().ToList().ForEach(warn);

        // One that is asked for by itself is read all the same.
        bool isAlone = files is [{ Named: true }] && recordings.Count == 1;
        if (!options.Needs.IsLabelling && !isAlone && recordings.FindAll(one => one.Notes.IsLeftOut) is [_, ..] leftOut)
        {
            warn(
                $"left out, as chosen in 'locomode label': {Names.List(leftOut.Select(one => one.Place).Distinct(), 8)}"
            );
            recordings.RemoveAll(one => one.Notes.IsLeftOut);
        }

        return recordings.Count > 0
            ? WithOneSpelling(recordings, options.Needs.Model)
            : throw new InputException(
                $"{Names.List(files.Select(file => file.Path), 3)}: there are no recordings to read."
            );
    }

    private static List<Recording> ReadOne(DataFile file, ReadOptions options)
    {
        try
        {
            return RecordingFile.Read(file, options);
        }
        catch (NotARecordingException) when (options.Needs.IsInspection && file.Named)
        {
            if (
                LabelFile.TryLoad(file.Path, options.Choices)?.AsRecording(file.Subject) is { } labels
                && labels.Labels.Any(label => label is not null && Names.AsNumber(label) is null)
            )
            {
                return [labels];
            }

            throw;
        }
    }

    private static string[] SharedChannels(List<Recording> recordings, Action<string> warn)
    {
        string[] channels = [.. recordings.SelectMany(recording => recording.Channels).Distinct(Names.Comparer)];
        string[] common =
        [
            .. channels.Where(channel => recordings.TrueForAll(one => Names.IndexOf(one.Channels, channel) >= 0)),
        ];
        if (common.Length > 0 && common.Length < channels.Length && recordings.Exists(one => one.Notes.CommonChannels))
        {
            warn($"left out, since not every recording has them: {Names.List(channels.Except(common))}");
            return common;
        }

        // A column that lies still in one file's first rows and moves in another's is in doubt, and so is no channel.
        string[] doubtful =
        [
            .. channels.Where(channel =>
                recordings.Exists(one => one.Notes.LeftOut.GetValueOrDefault(channel) == LeftOutReason.Bookkeeping)
            ),
        ];
        if (doubtful.Length > 0 && doubtful.Length < channels.Length)
        {
            channels = [.. channels.Except(doubtful)];
        }

        foreach (string channel in channels)
        {
            var lacking = recordings.Find(recording => Names.IndexOf(recording.Channels, channel) < 0);
            if (lacking is not null)
            {
                var having = recordings.First(recording => Names.IndexOf(recording.Channels, channel) >= 0);
                throw new InputException(
                    $"{lacking.Place}: it has no channel '{channel}', which {having.Place} has. "
                        + $"{Names.Suggest(channel, lacking.Channels)} Give --channels, or 'channels: common' "
                        + $"in {DatasetFile.Name}. "
                        + "If they are sensors of one recording, 'locomode inspect' says how to join them."
                );
            }
        }

        return channels;
    }

    // The model's spelling if there is one, else the commonest. People are merged likewise: Ann is ann.
    private static List<Recording> WithOneSpelling(List<Recording> recordings, Model? model)
    {
        var subjects = new HashSet<string>(recordings.Select(recording => recording.Subject), Names.Comparer);
        var known = model is null ? [] : OutputChoice.Of(model);
        var spellings = recordings
            .SelectMany(recording => recording.LabelColumns.Index())
            .GroupBy(column => column.Index, column => column.Item)
            .ToDictionary(same => same.Key, same => Spellings(same, known.ElementAtOrDefault(same.Key)?.KnownLabels));
        return recordings.ConvertAll(recording =>
            recording with
            {
                Subject = Spelled(subjects, recording.Subject),
                Outputs = [.. recording.Outputs.Select(Respelled)],
            }
        );

        OutputColumn Respelled(OutputColumn column, int place) =>
            (column as LabelColumn)?.Renamed(label => Spelled(spellings[place], label)) ?? column;
    }

    private static HashSet<string> Spellings(IEnumerable<LabelColumn> columns, IEnumerable<string>? preferred)
    {
        var commonestFirst = columns
            .SelectMany(column => column.Runs())
            .Where(run => run.Label is not null)
            .AggregateBy(run => run.Label!, 0L, (rows, run) => rows + run.Rows)
            .OrderByDescending(label => label.Value)
            .Select(label => label.Key);
        return new HashSet<string>((preferred ?? []).Concat(commonestFirst), Names.Comparer);
    }

    private static string Spelled(HashSet<string> spellings, string name) =>
        spellings.TryGetValue(name, out string? spelling) ? spelling : name;
}
