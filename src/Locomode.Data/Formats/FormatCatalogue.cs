using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.C3d;
using Locomode.Data.Formats.Excel;
using Locomode.Data.Formats.Hdf5;
using Locomode.Data.Formats.Matlab;
using Locomode.Data.Formats.Movesense;
using Locomode.Data.Formats.NumPy;
using Locomode.Data.Formats.OpenSim;
using Locomode.Data.Formats.Parquet;
using Locomode.Data.Formats.Text;

namespace Locomode.Data.Formats;

/// <summary>The formats that can be read.</summary>
internal static class FormatCatalogue
{
    // The first that recognises a file reads it. Of two files with one name in a folder, the earlier format's is taken.
    private static readonly Format[] All =
    [
        new MatlabFormat(),
        new Hdf5Format(),
        new ParquetFormat(),
        new NumPyFormat(),
        new C3dFormat(),
        new ExcelFormat(),
        new OpenSimFormat(),
        new MovesenseFormat(),
        new TextFormat(),
    ];

    public static IEnumerable<string> Extensions => All.SelectMany(format => format.Extensions);

    /// <summary>The endings of the formats that <see cref="Format.ComesFirst"/>.</summary>
    public static string[] FirstExtensions { get; } =
    [.. All.Where(format => format.ComesFirst).SelectMany(format => format.Extensions)];

    /// <summary>The format that a file's name suggests, looking through a .gz.</summary>
    public static Format? ByName(string path) =>
        ByExtension(DataFile.ExtensionOf(path)) ?? ByExtension(Path.GetExtension(path));

    public static bool IsText(SourceFile file) => All.First(format => format.Recognises(file)) is TextFormat;

    public static int Place(Format format) => Array.IndexOf(All, format);

    public static FileContents Open(string path, FormatChoices choices)
    {
        var file = new SourceFile(path);
        try
        {
            ForeignFormats.RefuseKnown(file);
            var format = All.First(format => format.Recognises(file));
            if (format is TextFormat)
            {
                ForeignFormats.RefuseUnlessText(file, ByName(path));
            }

            var contents = format.ComesFirst
                ? format.Read(file, choices)
                : Damage.Reported(path, format.Name, () => format.Read(file, choices));
            return contents with { Source = file };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static Format? ByExtension(string extension) =>
        Array.Find(All, format => format.Extensions.Contains(extension, Names.Comparer));
}
