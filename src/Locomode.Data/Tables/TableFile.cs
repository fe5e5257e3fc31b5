using System.IO.Compression;

namespace Locomode.Data.Tables;

/// <summary>Opens a plain, gzipped or workbook file as text. The content decides which it is, not the name.</summary>
internal static class TableFile
{
    // Without this a gzip file that is cut short reads as a shorter recording.
    static TableFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public static Stream Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: {(Directory.Exists(path) ? "it is a folder" : "no such file")}.");
        }

        // A logger or a spreadsheet may still have the file open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        long packedLength = file.CanSeek ? file.Length : int.MaxValue;
        byte[] start = new byte[4];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        var whole = new PrefixedStream(start, file);
        return start switch
        {
            [0x1F, 0x8B, ..] => new Unpacked(new GZipStream(whole, CompressionMode.Decompress), packedLength, path),
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] => Workbook.AsText(whole, path),
            _ => whole,
        };
    }

    private sealed class Unpacked(Stream inner, long packedLength, string path) : ReadOnlyStream
    {
        private long _left = Math.Max(Limits.FreelyUnpacked, Limits.PackingRatio * packedLength);

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = inner.Read(buffer, offset, count);
            _left -= read;
            return _left >= 0
                ? read
                : throw new InputException(
                    $"{path}: it unpacks to over {Limits.PackingRatio} times its size. If that is right, unpack it.");
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
