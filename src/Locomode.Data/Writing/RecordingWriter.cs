using System.IO.Compression;
using Locomode.Data.Columns;
using Locomode.Data.Recordings;

namespace Locomode.Data.Writing;

/// <summary>Writes a recording in the plain form: time in seconds, the channels, and the label if it has any.</summary>
internal static class RecordingWriter
{
    public static void Write(Recording recording, string path) => WholeFile.Write(path, file =>
        {
            bool packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
            using var gzip = packed ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
            using var writer = new StreamWriter(gzip ?? file, bufferSize: 1 << 16, leaveOpen: true);
            Write(recording, writer);
        });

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
