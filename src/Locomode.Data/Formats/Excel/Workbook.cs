using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Locomode.Data.Formats.Excel;

/// <summary>
/// Turns an Excel workbook's data sheet into tab-separated text, so that one table reader serves both.
/// </summary>
internal static class Workbook
{
    // A cover sheet has a few numbers; a second recording has more.
    private const int NumbersInARecording = 200;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Stream AsText(Stream file, string path)
    {
        using var bytes = new MemoryStream();
        using (file)
        {
            file.CopyTo(bytes);
        }

        List<Sheet> sheets;
        try
        {
            RefuseIfHuge(bytes, path);
            sheets = ReadSheets(bytes, path);
        }
        catch (Exception cause) when (cause is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged workbook through many kinds of exception.
            throw new InputException($"{path}: it is not a workbook that can be read. Save it as CSV.", cause);
        }

        string[] recordings = [.. sheets.Where(sheet => sheet.Numbers >= NumbersInARecording).Select(s => s.Name)];
        if (recordings.Length > 1)
        {
            throw new InputException(
                $"{path}: sheets {Names.List(recordings)} all hold data. Save each recording as a file of its own."
            );
        }

        return sheets.MaxBy(sheet => sheet.Numbers)?.Text ?? new MemoryStream();
    }

    private static void RefuseIfHuge(MemoryStream bytes, string path)
    {
        if (bytes.GetBuffer()[0] == 'P')
        {
            using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
            {
                throw TooLarge(path);
            }
        }

        bytes.Position = 0;
    }

    private static List<Sheet> ReadSheets(Stream bytes, string path)
    {
        using var reader = ExcelReaderFactory.CreateReader(bytes);
        List<Sheet> sheets = [];
        do
        {
            var text = new MemoryStream();
            using var writer = new StreamWriter(text, leaveOpen: true);
            int numbers = 0;
            while (reader.Read())
            {
                for (int column = 0; column < reader.FieldCount; column++)
                {
                    numbers += reader.GetValue(column) is double or int ? 1 : 0;
                    writer.Write(column == 0 ? "" : "\t");
                    writer.Write(CellText(reader.GetValue(column)));
                }

                writer.Write('\n');
                if (text.Length > Limits.WorkbookBytes)
                {
                    throw TooLarge(path);
                }
            }

            writer.Flush();
            text.Position = 0;
            sheets.Add(new Sheet(reader.Name, numbers, text));
        } while (reader.NextResult());
        return sheets;
    }

    private static InputException TooLarge(string path) => new($"{path}: it unpacks to over 1 GB. Save it as CSV.");

    private static string? CellText(object? value) =>
        value switch
        {
            DateTime date => date.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            TimeSpan span => span.TotalSeconds.ToString(CultureInfo.InvariantCulture),
            string text when text.AsSpan().ContainsAny("\t\r\n\"") =>
                $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private sealed record Sheet(string Name, int Numbers, MemoryStream Text);
}
