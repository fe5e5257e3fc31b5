namespace Locomode.Data;

/// <summary>Reads one file, whole or as a run of samples.</summary>
internal static class RecordingFile
{
    public delegate void SampleAction(double timeS, ReadOnlySpan<float> values);

    public static List<Recording> Read(DataFile file, ReadOptions options)
    {
        using var reader = SampleReader.OpenFile(file.Path, options);
        return TableRecordings.Read(reader, file.Subject, options);
    }

    /// <summary>Hands over each sample in turn, in constant memory if the file has one clock. Returns the warnings.</summary>
    public static IEnumerable<string> ForEachSample(DataFile file, ReadOptions options, SampleAction take)
    {
        using var reader = SampleReader.OpenFile(file.Path, options);
        if (reader.OwnClocks.Length == 0)
        {
            while (reader.Read())
            {
                take(reader.TimeS, reader.Values);
            }

            return reader.Warnings();
        }

        var recordings = TableRecordings.Read(reader, file.Subject, options);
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
