using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Grouping;
using Locomode.Data.KnownSets;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>Gives a file's recording its labels from wherever the options say they are, and renames them.</summary>
internal sealed class LabelSources(DataFile file, FileTables tables, ReadOptions options)
{
    private readonly bool _mirrored = options.Side == Mirror.Mirrored;

    /// <param name="recording">With the labels of its own label column, if it has one.</param>
    /// <param name="clockUnitS">The unit of the file's time column.</param>
    public Recording Label(Recording recording, double clockUnitS)
    {
        string? labelFile = options.LabelFile ?? (options.LabelColumn is null ? Sidecar.Of(file.Path) : null);
        if (labelFile is not null && recording.Trial.Length > 0)
        {
            throw new InputException(
                $"{labelFile}: it can label only one of the trials in {file.Path}. Choose that with --variables."
            );
        }

        if (options.Phases is { } source)
        {
            recording = FromContact(recording, source);
        }
        else if (labelFile is not null)
        {
            recording = FromFile(recording, labelFile, clockUnitS);
        }
        else if (recording.Notes.LabelColumn is null && tables.Events.Any(one => GaitEvents.IsOne(one.Name)))
        {
            recording = FromEvents(recording);
        }
        else if (options.LabelCodes.Length > 0)
        {
            recording = recording.WithLabels(NameOfCode);
        }

        if (options.DerivedLabel is string derived)
        {
            derived = _mirrored && (derived is "phase" or "right_phase") ? "left_phase" : derived;
            recording = Enabl3sLabels.Derive(recording, Columns(Enabl3s.EventColumns, null, recording), derived);
        }

        return recording.WithLabels(label => Renaming.Apply(options.LabelMap, label));
    }

    // A code that the user renames is left for that.
    private string? NameOfCode(string code) =>
        options.LabelMap.Any(renaming => renaming.Pattern == code) ? code : Renaming.Apply(options.LabelCodes, code);

    private Recording FromContact(Recording recording, PhaseSource source)
    {
        // The other leg's contact is the foot that is listed as the other, or else the mirror of this one's.
        bool swapsFeet = _mirrored && options.Mirror!.Files.Length == 0 && source.Other.Length > 0;
        if (swapsFeet)
        {
            source = source with { Contact = source.Other, Other = source.Contact };
        }

        var columns = Columns(source.Columns, swapsFeet ? null : options.Side, recording);
        string?[] labels = new ContactSignals(source).Phases(columns);

        // A force plate may be another sensor than those that give the channels.
        labels = columns.TimesS.SequenceEqual(recording.TimesS)
            ? labels
            : SharedClock.LabelsAt(columns with { Labels = labels }, recording.TimesS);
        string reason = $"derived from {Names.List(source.Columns)}";
        var notes = recording.Notes with { LabelColumn = "phase", LabelReason = reason };
        return recording with { Labels = labels, Notes = notes };
    }

    private Recording FromEvents(Recording recording)
    {
        var events = tables
            .Events.Where(one => GaitEvents.IsOne(one.Name))
            .Select(one => (one.TimeS, (string?)one.Name));
        var notes = recording.Notes with { LabelColumn = "phase", LabelReason = "from the file's gait events" };
        return recording with
        {
            Labels = GaitEvents.Phases(events, recording.TimesS, ofLeft: _mirrored),
            Notes = notes,
        };
    }

    private Recording FromFile(Recording recording, string path, double clockUnitS)
    {
        if (recording.Notes.LabelColumn is string column && options.LabelFile is null)
        {
            string warning = $"the labels are from {path}, not from its column '{column}'; --label chooses that";
            recording = recording with { Notes = recording.Notes.Warn(warning) };
        }

        return LabelFile.Load(path, options, file.Path).ApplyTo(recording, clockUnitS, ofLeft: _mirrored);
    }

    // Columns that make labels need not be channels, so they are read apart.
    private Recording Columns(string[] names, string? side, Recording recording)
    {
        var apart = options with
        {
            Channels = names,
            Side = side,
            Model = null,
            WantedChannels = null,
            IgnoreLabels = true,
            NotChannels = [],
            Phases = null,
        };
        using var again = new FileTables(file.Path, apart);
        using var reader = new SampleReader(again.Table(Array.IndexOf(again.Trials, recording.Trial)), apart);
        return TableRecordings.Read(reader, recording.Subject) is [var columns]
            ? columns
            : throw new InputException($"{file.Path}: phases can be derived only in a file of one person.");
    }
}
