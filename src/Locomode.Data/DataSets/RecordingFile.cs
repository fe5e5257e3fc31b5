using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Grouping;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>Reads one file with its data set's choices, whole or as a run of samples.</summary>
internal static class RecordingFile
{
    public delegate void SampleAction(double timeS, ReadOnlySpan<float> values);

    /// <summary>The file's recordings: one for each trial, subject and side in it.</summary>
    public static List<Recording> Read(DataFile file, ReadOptions options)
    {
        var applied = DatasetFile.Apply(options, file.Path);
        return
        [
            .. Sides(file, applied)
                .SelectMany(side => new FurtherColumnReader(file, options, applied with { Side = side }).Read()),
        ];
    }

    /// <summary>The options for reading just one side of a file, or of a live source if there is no file.</summary>
    public static ReadOptions ForOneSide(DataFile? file, ReadOptions options)
    {
        options = DatasetFile.Apply(options, file?.Path) with { File = file };
        string[] sides = [.. Sides(file, options).OfType<string>()];
        return options with { Side = sides.FirstOrDefault() ?? options.Side };
    }

    /// <summary>
    /// Hands over each sample in turn, in constant memory if the file has one clock. Returns the warnings.
    /// </summary>
    public static IEnumerable<string> ForEachSample(DataFile file, ReadOptions options, SampleAction take)
    {
        options = ForOneSide(file, options);
        using var tables = new FileTables(file.Path, options);
        List<string> warnings =
            tables.Trials.Length == 1 ? [] : [$"its trials follow each other: {Names.List(tables.Trials, 4)}"];
        for (int trial = 0; trial < tables.Trials.Length; trial++)
        {
            using var reader = new SampleReader(tables.Table(trial), options with { Trial = tables.Trials[trial] });
            warnings.AddRange(ForEachSample(reader, file.Subject, take));
        }

        return warnings.Distinct();
    }

    public static List<Recording> ReadSide(DataFile file, ReadOptions options)
    {
        options = options with { File = file };
        using var tables = new FileTables(file.Path, options);
        List<Recording> recordings = [];
        foreach (var (index, trial) in tables.Trials.Index())
        {
            using var reader = new SampleReader(tables.Table(index), options with { Trial = trial });
            var read = TableRecordings.Read(reader, reader.Options.Person!);
            double clockUnitS = reader.Timing.Clock?.UnitS ?? read[0].PeriodS;
            var labels = new LabelSources(file, tables, reader.Options);
            recordings.AddRange(
                read.Select(one =>
                        one with
                        {
                            Trial = trial,
                            Side = options.Side,
                            Notes = one.Notes with { Unread = tables.Unread },
                        }
                    )
                    .Select(one => options.IgnoreLabels ? one : labels.Label(one, clockUnitS))
                    .Select(one => LabelMending.Apply(one, options))
            );
        }

        return recordings;
    }

    private static IEnumerable<string> ForEachSample(SampleReader reader, string subject, SampleAction take)
    {
        if (reader.OwnClocks.Length == 0)
        {
            while (reader.Read())
            {
                take(reader.TimeS, reader.Values);
            }

            return reader.Warnings().Append(reader.Options.Assumption).OfType<string>();
        }

        var recordings = TableRecordings.Read(reader, subject);
        foreach (var recording in recordings)
        {
            for (int row = 0; row < recording.Rows; row++)
            {
                take(recording.TimesS[row], recording.Sample(row));
            }
        }

        return recordings[0].Notes.Warnings;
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
}
