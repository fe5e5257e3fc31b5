using System.IO.Compression;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Data.Recordings;

namespace Locomode.Data.Writing;

/// <summary>Writes a recording in the plain form: time in seconds, the channels, and the label if it has any.</summary>
internal static class RecordingWriter
{
    public static void Write(Recording recording, string path)
    {
        WholeFile.Write(path, file =>
        {
            bool compressed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
            using var gzip = compressed ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
            using var writer = new StreamWriter(gzip ?? file, bufferSize: 1 << 16, leaveOpen: true);
            Write(recording, writer);
        });

        // A pipe or a device has no length, and nothing can lie beside it.
        if (
            new FileInfo(path) is { Exists: true, Length: > 0 }
            && Path.GetDirectoryName(path) is not ("/dev" or "/dev/fd")
        )
        {
            NoteMends(path, recording.Notes.Mended.Of(recording.Channels));
        }
    }

    /// <summary>Leaves beside a recording what its values have had, in place of any older note.</summary>
    public static void NoteMends(string path, MendsMade mended)
    {
        if (mended.IsEmpty)
        {
            File.Delete(MendNote.PathFor(path));
        }
        else
        {
            WholeFile.WriteText(MendNote.PathFor(path), MendNote.Text(mended));
        }
    }

    public static void Write(Recording recording, TextWriter writer)
    {
        bool labelled = recording.LabelName is not null || recording.Labels.Any(label => label is not null);
        writer.Write($"{CsvText.Line(["time", .. recording.Channels])}{(labelled ? ",label" : "")}\n");
        for (int row = 0; row < recording.Rows; row++)
        {
            CsvText.WriteRow(
                writer,
                recording.TimesS[row],
                recording.Sample(row),
                labelled ? recording.Labels[row] ?? "" : null
            );
        }
    }
}
