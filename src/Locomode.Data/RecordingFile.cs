using Locomode.Data.Choices;
using Locomode.Data.KnownSets;
using Locomode.Data.Labelling;

namespace Locomode.Data;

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

    /// <summary>Hands over each sample in turn, in constant memory if the file has one clock. Returns the warnings.</summary>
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
        return [.. recordings.Select(one => (options.IgnoreLabels ? one : Label(one, file, options, clockUnitS)) with { Side = options.Side })];
    }

    private static IEnumerable<string?> Sides(DataFile? file, ReadOptions options)
    {
        if (options.Mirror is null)
        {
            return options.Side == Mirror.Mirrored
                ? throw new InputException($"--side mirrored needs 'mirror' in a {DatasetFile.Name} beside the recordings.")
                : [null];
        }

        return options.Mirror.Sides(file).Where(side => options.Side is null || side == options.Side);
    }

    private static string Subject(DataFile file, ReadOptions options) =>
        options.Subjects.FirstOrDefault(rule => file.Matches(rule.Pattern)) is { } fitting
            ? Renaming.Apply([fitting], file.Tail(fitting.Pattern))!
            : options.SubjectInName ?? file.Subject;

    private static Recording Label(Recording recording, DataFile file, ReadOptions options, double clockUnitS)
    {
        bool mirrored = options.Side == Mirror.Mirrored;
        if (options.Phases is { } source)
        {
            // The other leg's contact is the mirror of this one's, or else the foot that is listed as the other.
            source = mirrored && options.Mirror!.Files.Length == 0 && source.Other.Length > 0
                ? source with { Contact = source.Other, Other = source.Contact }
                : source;
            var columns = Columns(file, options with { Side = source == options.Phases ? options.Side : null }, source.Columns, recording);
            recording = recording with
            {
                Labels = source.Phases(columns),
                Notes = recording.Notes with { LabelColumn = "phase", LabelReason = $"derived from {Names.List(source.Columns)}" },
            };
        }
        else if ((options.LabelFile ?? (options.LabelColumn is null ? Sidecar.Of(file.Path) : null)) is string labelFile)
        {
            var notes = recording.Notes.LabelColumn is string column && options.LabelFile is null
                ? recording.Notes.Warn($"the labels are from {labelFile}, not from its column '{column}'; --label chooses that")
                : recording.Notes;
            recording = LabelFile.Load(labelFile, options).ApplyTo(recording with { Notes = notes }, clockUnitS, ofLeft: mirrored);
        }
        else if (options.LabelCodes.Length > 0)
        {
            // The user's own names for the codes come first.
            recording = recording.WithLabels(code => Renaming.Apply([.. options.LabelMap.Where(m => m.Pattern == code).Select(m => m with { Name = code }), .. options.LabelCodes], code));
        }

        if (options.DerivedLabel is string derived)
        {
            derived = mirrored && (derived is "phase" or "right_phase") ? "left_phase" : derived;
            recording = Enabl3s.Derive(recording, Columns(file, options with { Side = null }, Enabl3s.EventColumns, recording), derived);
        }

        return options.LabelMap.Length == 0 ? recording : recording.WithLabels(label => Renaming.Apply(options.LabelMap, label));
    }

    // Columns that make labels need not be channels, so they are read apart.
    private static Recording Columns(DataFile file, ReadOptions options, string[] names, Recording recording)
    {
        options = options with { Channels = names, Model = null, IgnoreLabels = true, NotChannels = [], Phases = null };
        return ReadSide(file, options) is [var columns] && columns.Rows == recording.Rows
            ? columns
            : throw new InputException($"{file.Path}: phases can be derived only in a file of one person and one clock.");
    }
}
