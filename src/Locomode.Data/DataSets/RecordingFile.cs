using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>Reads one file with its data set's choices, whole or as a run of samples.</summary>
internal static class RecordingFile
{
    public delegate void SampleAction(double timeS, ReadOnlySpan<float> values);

    /// <summary>The file's recordings: one for each trial, subject and side in it.</summary>
    public static List<Recording> Read(DataFile file, ReadOptions options) =>
        [.. ReadPlan.ForEachSide(file, options).SelectMany(Read)];

    /// <summary>The same for the one side that a model is run on.</summary>
    public static List<Recording> ReadOneSide(DataFile file, ReadOptions options) =>
        Read(ReadPlan.ForOneSide(file, options));

    /// <summary>
    /// Hands over each sample in turn, in constant memory if the file has one clock. Returns the warnings.
    /// </summary>
    public static IEnumerable<string> ForEachSample(DataFile file, ReadOptions options, SampleAction take)
    {
        var plan = ReadPlan.ForOneSide(file, options);
        using var source = new RecordingTables(plan);
        var tables = source.Tables;
        List<string> warnings =
            tables.Trials.Length == 1 ? [] : [$"its trials follow each other: {Names.List(tables.Trials, 4)}"];
        for (int trial = 0; trial < tables.Trials.Length; trial++)
        {
            using var reader = source.Reader(trial);
            warnings.AddRange(ForEachSample(reader, reader.Plan.Person!, take).Select(warning => warning.Text));
            warnings.AddRange(reader.Timing.Assumption is string assumption ? [assumption] : []);
        }

        return warnings.Distinct();
    }

    public static List<Recording> Read(ReadPlan plan)
    {
        using var source = new RecordingTables(plan);
        var tables = source.Tables;
        List<Recording> recordings = [];
        List<OutputSource[]> sources = [];
        foreach (var (index, trial) in tables.Trials.Index())
        {
            using var reader = source.Reader(index);
            var outputs = new OutputBuilder(tables, reader);
            foreach (var read in TableRecordings.Read(reader, reader.Plan.Person!))
            {
                var notes = read.Notes with { Unread = tables.Unread };
                var recording = outputs.Build(read with { Trial = trial, Side = plan.Facts.Side, Notes = notes });
                recordings.Add(LabelMending.Apply(recording, reader.Plan));
                sources.Add(reader.Roles.Outputs);
            }
        }

        // A forecast is of the labels as they are corrected, which are themselves made at their own times.
        var corrected = SpanLabels.Apply(recordings, plan);
        return plan.Needs.IsLabelling
            ? corrected
            : [.. corrected.Zip(sources, (one, own) => Forecasts.Apply(one, own, plan.Needs.TrainedLabelColumn))];
    }

    private static IEnumerable<ReadWarning> ForEachSample(SampleReader reader, string subject, SampleAction take)
    {
        if (reader is { OwnClocks: [], MayShift: false })
        {
            while (reader.Read())
            {
                take(reader.TimeS, reader.Values);
            }

            return reader.Warnings();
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
}
