using System.Globalization;
using System.IO.Compression;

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
        bool labelled = recording.Notes.LabelColumn is not null || recording.Labels.Any(label => label is not null);
        writer.Write($"{CsvText.Line(["time", .. recording.Channels])}{(labelled ? ",label" : "")}\n");
        for (int row = 0; row < recording.Rows; row++)
        {
            WriteRow(
                writer,
                recording.TimesS[row],
                recording.Sample(row),
                labelled ? recording.Labels[row] ?? "" : null
            );
        }
    }

    /// <summary>Writes one row, with a label cell unless the label is null.</summary>
    public static void WriteRow(TextWriter writer, double timeS, ReadOnlySpan<float> values, string? label)
    {
        Span<char> digits = stackalloc char[32];
        timeS.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
        foreach (float value in values)
        {
            value.TryFormat(digits, out length, default, CultureInfo.InvariantCulture);
            writer.Write(',');
            writer.Write(digits[..(float.IsNaN(value) ? 0 : length)]);
        }

        writer.Write(label is null ? "\n" : $",{CsvText.Cell(label)}\n");
    }
}
