using System.IO.Compression;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Data.Recordings;

namespace Locomode.Data.Writing;

/// <summary>Writes a recording in the plain form: time in seconds, the channels, a found cycle, any label.</summary>
internal static class RecordingWriter
{
    private const int CycleDecimals = 4;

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
        var cycle = recording.Cycle is { FoundZero: not null } found ? found : null;
        string[] columns = [.. recording.Channels, .. cycle is null ? [] : new[] { cycle.Name }];
        float[] values = new float[columns.Length];
        writer.Write($"{CsvText.Line(["time", .. columns])}{(labelled ? ",label" : "")}\n");
        for (int row = 0; row < recording.Rows; row++)
        {
            recording.Sample(row).CopyTo(values);
            if (cycle is not null)
            {
                values[^1] = MathF.Round(cycle.Values[row], CycleDecimals) % 1;
            }

            CsvText.WriteRow(
                writer,
                recording.TimesS[row],
                values,
                labelled ? recording.Labels[row] ?? "" : null
            );
        }
    }
}
