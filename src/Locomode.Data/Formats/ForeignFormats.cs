using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats;

/// <summary>
/// Knows files that cannot be read by their first bytes, to refuse them by name and with the way out.
/// </summary>
internal static partial class ForeignFormats
{
    private const string Export = "Export it as CSV from the program that wrote it.";
    private const string FromRos = "Write its topics as CSV, as the Python package rosbags or PlotJuggler can.";
    private const string FromPython = "Load it in Python if you trust it, and save it with numpy.savez or as CSV.";
    private const string Unpack = "Unpack it, and give the folder.";
    private const string Media = "Give the sensors' recording instead.";

    // Each pattern is matched at the start of the bytes, read as Latin-1.
    private static readonly (string Pattern, string Name, string WayOut)[] Known =
    [
        ("#ROSBAG V", "a ROS bag", FromRos),
        (@"\x89MCAP", "an MCAP file, such as a ROS 2 bag", FromRos),
        (
            @"SQLite format 3\0",
            "an SQLite database, such as a ROS 2 bag",
            $"{FromRos} For other databases, use sqlite3."
        ),
        ("XDF:", "an XDF file from Lab Streaming Layer", "Load it with pyxdf, and save each stream as CSV or .npz."),
        ("TDS[mh].\0\0\0", "a TDMS file from LabVIEW", "Write it as HDF5 or CSV with the Python package npTDMS."),
        (@"0 {7}[^\n]{160}\d\d.\d\d.\d{4}.\d\d.\d\d", "an EDF file", "Write it as CSV with pyEDFlib or EDFbrowser."),
        (@"\xFFBIOSEMI", "a BDF file, a kind of EDF", "Write it as CSV with pyEDFlib or EDFbrowser."),
        (@"\x89PNG", "a PNG image", Media),
        (@"\xFF\xD8\xFF", "a JPEG image", Media),
        ("GIF8[79]a", "a GIF image", Media),
        (@"II\*\0|MM\0\*", "a TIFF image", Media),
        (@"BM.{4}\0{4}.{2}\0\0", "a BMP image", Media),
        ("RIFF.{4}WEBP", "a WebP image", Media),
        (@"RIFF.{4}AVI |\0\0..ftyp|\x1A\x45\xDF\xA3", "a video or an image", Media),
        ("RIFF.{4}WAVE", "a WAV file", "Load it with scipy.io.wavfile, and save it with numpy.savez."),
        ("%PDF-", "a PDF document", Media),
        (@"\x80[\x02-\x05][\x95(\]}c\x8C\x8A]", "a Python pickle, which could run code", FromPython),
        (@"PK\x03\x04.{26}[^\0]{0,200}data\.pkl", "a PyTorch file, which could run code", FromPython),
        (@"ARROW1\0|FEA1", "an Arrow or Feather file", "Save it as Parquet."),
        (@"CDF[\x01\x02\x05]", "a classic NetCDF file", "Save it as NetCDF-4, which is HDF5, with the ending .h5."),
        (@"\x0E\x03\x13\x01", "an HDF4 file", "Convert it with h4toh5."),
        ("Octave-1-[LB]", "in Octave's own binary format", "Save it in Octave with 'save -v7'."),
        (@"RD[XAB][23]\n", "an R data file", "Write it in R with write.csv."),
        (@"MD\xFC\x03", "an Axivity CWA file", Export),
        (@".{8}\.FIT..[\x40-\x4F]", "a Garmin FIT file", Export),
        (@"MDF {5}\d", "an ASAM MDF file", "Write it as CSV or HDF5 with the Python package asammdf."),
        (@"7z\xBC\xAF", "a 7-Zip archive", Unpack),
        (@"Rar!\x1A", "a RAR archive", Unpack),
        (@"BZh\d1AY&SY|\xFD7zXZ\0|\x28\xB5\x2F\xFD", "compressed with bzip2, xz or zstd", "Decompress it."),
        (".{257}ustar[\0 ]", "a tar archive", Unpack),
        (@"PK\x03\x04.{26}mimetype.*opendocument", "an OpenDocument file", "Save it as .xlsx or CSV."),
        (@"\x7FELF|MZ\x90\0", "a program", Media),
        (@".{4}\0{4}\{""", "a model, or other weights", "Give a recording here."),
    ];

    public static void RefuseKnown(SourceFile file)
    {
        // Nearly all have a byte early on that no table has. Text should not pay for the patterns.
        if (!MayBeForeign(file))
        {
            return;
        }

        string start = Encoding.Latin1.GetString(file.Start);
        foreach (var (pattern, name, wayOut) in Known)
        {
            if (Regex.IsMatch(start, $"^({pattern})", RegexOptions.Singleline))
            {
                throw Refusal(file, name, wayOut);
            }
        }
    }

    /// <param name="file">One that no format has recognised.</param>
    /// <param name="named">The format that its name suggests.</param>
    public static void RefuseUnlessText(SourceFile file, Format? named)
    {
        if (named is { ComesFirst: false } && file.StartsWith("# Created by Octave"u8))
        {
            throw Refusal(file, "in Octave's own text format", "Save it in Octave with 'save -v7'.");
        }

        if (file.StartsWith("version https://git-lfs"u8))
        {
            throw Refusal(file, "only a Git LFS pointer", "Fetch the data with 'git lfs pull'.");
        }

        if (file.Start.AsSpan().ContainsAnyInRange((byte)0, (byte)8) && IsBinary(file))
        {
            throw named is { ComesFirst: false }
                ? new InputException(
                    $"{file.Path}: it does not start as {named.Name} files do, so it is cut short, damaged or of "
                        + "another kind. Copy or save it again."
                )
                : Refusal(file, "a binary file of an unknown format", Export);
        }
    }

    public static NotARecordingException Refusal(SourceFile file, string name, string wayOut) =>
        new(file.Path, $"it is {name}, which Locomode does not read. {wayOut}");

    private static bool MayBeForeign(SourceFile file) =>
        file.Start.AsSpan().ContainsAnyInRange((byte)0, (byte)8)
        || file.Start is [(byte)'#', (byte)'R', ..] or [(byte)'0', (byte)' ', ..] or [(byte)'%', ..]
        || file.Start is [> 0x7F and not 0xEF, ..] or [(byte)'X', (byte)'D', ..];

    // Logs from memory cards have stretches of rubbish too, so a few lines of numbers outweigh any.
    private static bool IsBinary(SourceFile file)
    {
        bool isWide = file.Start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        int controls = file.Start.Count(one => one is (> 0 and < 9) or (> 13 and < 26));
        bool hasZeros =
            file.Start is not ([not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..]) && file.Start.Contains((byte)0);
        return !isWide && (hasZeros || 50 * controls > file.Start.Length) && !LineOfNumbers().IsMatch(file.StartText);
    }

    [GeneratedRegex(@"\d[ \t,;|]+-?\d[ -~\t]*[\r\n]+[ -~\t]*\d[ \t,;|]+-?\d", RegexOptions.NonBacktracking)]
    private static partial Regex LineOfNumbers();
}
