using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Excel;

/// <summary>
/// Turns an Excel workbook's data sheet into tab-separated text, so that one table reader serves both.
/// </summary>
internal static class Workbook
{
    // A cover sheet has a few numbers; a second recording has more.
    private const int NumbersInARecording = 200;

    // A million rows of 64 columns, which take some seconds to go through.
    private const double VastCells = 1 << 26;
    private const int Margin = 500;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="file">The workbook.</param>
    /// <param name="path">Its name, for messages.</param>
    /// <param name="patterns">The sheet to read, if the user has named one.</param>
    /// <param name="warn">Told of a few formulas with no values, and of stray cells.</param>
    public static Stream AsText(Stream file, string path, string[]? patterns, Action<ReadWarning> warn)
    {
        try
        {
            using var archive = Archive(file, path);
            file.Position = 0;
            if (Choose(ReadSheets(file, path), path, patterns) is not { } sheet)
            {
                return new MemoryStream();
            }

            if (sheet.HasStrayCells)
            {
                warn(new($"sheet '{sheet.Name}' has cells far from its table, which are not read"));
            }

            int uncomputed = archive is null ? 0 : Formulas.Uncomputed(archive, sheet.Name);
            string problem = $"{uncomputed} formulas in sheet '{sheet.Name}' have never been computed";
            string mend = "open the workbook in a spreadsheet and save it, so that the formulas get values";
            if (uncomputed > 0)
            {
                // A few are a summary beside the table.
                warn(
                    2 * uncomputed < sheet.Rows
                        ? new($"{problem}; {mend}", WarningCause.UncomputedFormulas)
                        : throw new InputException($"{path}: {problem}. To read it, {mend}.")
                );
            }

            return sheet.Text;
        }
        catch (Exception cause) when (cause is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged workbook through many kinds of exception.
            throw new InputException($"{path}: it is not a workbook that can be read. Save it as CSV.", cause);
        }
    }

    // Hidden sheets hold a workbook's workings, unless nothing else holds data.
    private static Sheet? Choose(List<Sheet> sheets, string path, string[]? patterns)
    {
        var named = sheets.FindAll(sheet => patterns?.Any(pattern => Names.Matches(sheet.Name, pattern)) == true);
        if (patterns is not null && named.Count == 0 && sheets.Count > 1)
        {
            throw new InputException(
                $"{path}: it has no sheet '{patterns[0]}', only {Names.List(sheets.Select(sheet => sheet.Name))}."
            );
        }

        var shown = sheets.FindAll(sheet => !sheet.IsHidden);
        sheets =
            named.Count > 0 ? named
            : shown.Exists(sheet => sheet.Numbers >= NumbersInARecording || sheet.Rows > 20) ? shown
            : sheets;
        string[] recordings = [.. sheets.Where(sheet => sheet.Numbers >= NumbersInARecording).Select(s => s.Name)];
        return recordings.Length <= 1
            ? sheets.MaxBy(sheet => (sheet.Numbers, sheet.Rows))
            : throw new InputException(
                $"{path}: sheets {Names.List(recordings)} all hold data. Choose one with --variables, or save each "
                    + "recording as a file of its own."
            );
    }

    // Null for the old format, which is no zip archive.
    private static ZipArchive? Archive(Stream file, string path)
    {
        if (file.ReadByte() != 'P')
        {
            return null;
        }

        var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (
            archive.GetEntry("[Content_Types].xml") is null
            && !archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase))
        )
        {
            throw new NotARecordingException(
                path,
                "it is a ZIP archive, which Locomode does not read. Unpack it, and give the folder."
            );
        }

        return archive.Entries.Sum(entry => (double)entry.Length) <= Limits.WorkbookBytes
            ? archive
            : throw TooLarge(path);
    }

    private static List<Sheet> ReadSheets(Stream bytes, string path)
    {
        using var reader = ExcelReaderFactory.CreateReader(bytes, new ExcelReaderConfiguration { LeaveOpen = true });
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(ReadSheet(reader, path));
        } while (reader.NextResult());

        return sheets;
    }

    // One stray cell can stretch a sheet to 17 billion, so in a vast one the table ends at a wide margin of empty
    // cells.
    private static Sheet ReadSheet(IExcelDataReader reader, string path)
    {
        bool isVast = reader.FieldCount > Limits.Columns || (double)reader.RowCount * reader.FieldCount > VastCells;
        var text = new MemoryStream();
        using var writer = new StreamWriter(text, leaveOpen: true);
        var (numbers, rows, emptyRows, width) = (0, 0, 0, isVast ? 0 : reader.FieldCount);
        while (!(isVast && emptyRows > Margin) && reader.Read())
        {
            rows++;
            int filled = isVast ? FilledWidth(reader, width) : width;
            emptyRows = filled == 0 ? emptyRows + 1 : 0;
            width = Math.Max(width, filled);
            for (int column = 0; column < (filled == 0 ? 0 : width); column++)
            {
                numbers += reader.GetValue(column) is double or int ? 1 : 0;
                writer.Write(column == 0 ? "" : "\t");
                writer.Write(CellText(reader.GetValue(column)));
            }

            writer.Write('\n');
            if (text.Length > Limits.WorkbookBytes || (double)rows * reader.FieldCount > Limits.WorkbookBytes)
            {
                throw isVast
                    ? new InputException(
                        $"{path}: sheet '{reader.Name}' spans {reader.RowCount} rows of {reader.FieldCount} cells. "
                            + "Delete the stray ones, or save it as CSV."
                    )
                    : TooLarge(path);
            }
        }

        writer.Flush();
        text.Position = 0;
        bool isHidden = reader.VisibleState is "hidden" or "veryhidden";
        return new Sheet(reader.Name, isHidden, numbers, rows - emptyRows, text)
        {
            HasStrayCells = isVast && (rows < reader.RowCount || width < reader.FieldCount),
        };
    }

    private static int FilledWidth(IExcelDataReader reader, int widthSoFar)
    {
        int filled = 0;
        for (int column = 0; column < Math.Min(reader.FieldCount, Math.Max(filled, widthSoFar) + Margin); column++)
        {
            filled = reader.GetValue(column) is null ? filled : column + 1;
        }

        return filled;
    }

    private static InputException TooLarge(string path) =>
        new($"{path}: it decompresses to over 1 GB. Save it as CSV.");

    private static string? CellText(object? value) =>
        value switch
        {
            DateTime date => date.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            TimeSpan span => span.TotalSeconds.ToString(CultureInfo.InvariantCulture),
            string text when text.AsSpan().ContainsAny("\t\r\n\"") =>
                $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private sealed record Sheet(string Name, bool IsHidden, int Numbers, int Rows, MemoryStream Text)
    {
        public bool HasStrayCells { get; init; }
    }
}
