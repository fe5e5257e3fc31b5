using System.IO.Compression;
using Locomode.Data.Files;
using Locomode.Data.Formats.Excel;
using Locomode.Data.Formats.Movesense;

namespace Locomode.Data.Formats;

/// <summary>Opens a plain or gzipped file, a workbook or a packet log as text, going by its content.</summary>
internal static class TableFile
{
    // Without this a gzip file that is cut short reads as a shorter recording.
    static TableFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public static string[] Extensions { get; } =
    [".csv", ".tsv", ".txt", ".dat", ".asc", ".mot", ".sto", ".log", ".tab", ".xlsx", ".xls", ".gz"];

    public static Stream Open(string path, Action<string>? warn = null)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: {(Directory.Exists(path) ? "it is a folder" : "no such file")}.");
        }

        // A logger or a spreadsheet may still have the file open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        long packedLength = file.CanSeek ? file.Length : int.MaxValue;
        var (start, whole) = Peek(file);
        if (start is [0x1F, 0x8B, ..])
        {
            (start, whole) = Peek(new Unpacked(new GZipStream(whole, CompressionMode.Decompress), packedLength, path));
        }

        return start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.AsText(whole, path),
            _ when MovesenseLog.Starts(start) => MovesenseLog.AsText(whole, path, warn ?? (_ => { })),
            _ => whole,
        };
    }

    private static (byte[] Start, Stream Whole) Peek(Stream stream)
    {
        byte[] start = new byte[1024];
        try
        {
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
            return (start, new PrefixedStream(start, stream));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private sealed class Unpacked(Stream inner, long packedLength, string path) : ReadOnlyStream
    {
        private long _left = Math.Max(Limits.FreelyUnpacked, Limits.PackingRatio * packedLength);

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read;
            try
            {
                read = inner.Read(buffer, offset, count);
            }
            catch (InvalidDataException cause)
            {
                throw new InputException(
                    $"{path}: the packed data is cut short or damaged. Copy the file again.",
                    cause
                );
            }

            _left -= read;
            return _left >= 0
                ? read
                : throw new InputException(
                    $"{path}: it unpacks to over {Limits.PackingRatio} times its size. If that is right, unpack it."
                );
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
