using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Recordings;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>Reads one file with its data set's choices, whole or as a run of samples.</summary>
internal static class RecordingFile
{
    public delegate void SampleAction(double timeS, ReadOnlySpan<float> values);

    /// <summary>The file's recordings: one for each subject and each side in it.</summary>
    public static List<Recording> Read(DataFile file, ReadOptions options)
    {
        options = DatasetFile.Apply(options, file.Path);
        return [.. Sides(file, options).SelectMany(side => ReadSide(file, options with { Side = side }))];
    }

    /// <summary>The options for reading just one side of a file, or of a live source if there is no file.</summary>
    public static ReadOptions ForOneSide(DataFile? file, ReadOptions options)
    {
        options = DatasetFile.Apply(options, file?.Path);
        string[] sides = [.. Sides(file, options).OfType<string>()];
        return options with { Side = sides.FirstOrDefault() ?? options.Side };
    }

    /// <summary>
    /// Hands over each sample in turn, in constant memory if the file has one clock. Returns the warnings.
    /// </summary>
    public static IEnumerable<string> ForEachSample(DataFile file, ReadOptions options, SampleAction take)
    {
        using var reader = SampleReader.OpenFile(file.Path, ForOneSide(file, options));
        if (reader.OwnClocks.Length == 0)
        {
            while (reader.Read())
            {
                take(reader.TimeS, reader.Values);
            }

            return reader.Warnings().Append(reader.Options.Assumption).OfType<string>();
        }

        var recordings = TableRecordings.Read(reader, file.Subject);
        foreach (var recording in recordings)
        {
            for (int row = 0; row < recording.Rows; row++)
            {
                take(recording.TimesS[row], recording.Sample(row));
            }
        }

        return recordings[0].Notes.Warnings;
    }

    public static List<Recording> ReadSide(DataFile file, ReadOptions options)
    {
        using var reader = SampleReader.OpenFile(file.Path, options);
        options = reader.Options;
        var recordings = TableRecordings.Read(reader, Subject(file, options));
        double clockUnitS = reader.Timing.Clock?.UnitS ?? recordings[0].PeriodS;
        return
        [
            .. recordings.Select(one =>
                (options.IgnoreLabels ? one : new LabelSources(file, options).Label(one, clockUnitS)) with
                {
                    Side = options.Side,
                }
            ),
        ];
    }

    private static IEnumerable<string?> Sides(DataFile? file, ReadOptions options)
    {
        if (options.Mirror is null)
        {
            return options.Side == Mirror.Mirrored
                ? throw new InputException(
                    $"--side mirrored needs 'mirror' in a {DatasetFile.Name} beside the recordings."
                )
                : [null];
        }

        return options.Mirror.Sides(file).Where(side => options.Side is null || side == options.Side);
    }

    private static string Subject(DataFile file, ReadOptions options) =>
        options.Subjects.FirstOrDefault(rule => file.Matches(rule.Pattern)) is { } fitting
            ? Renaming.Apply([fitting], file.Tail(fitting.Pattern))!
            : options.SubjectInName ?? file.Subject;
}
