using System.IO.Compression;
using System.Text;

namespace Locomode.Data.Files;

/// <summary>
/// A file that is open for reading, decompressed if it is gzipped, with its first bytes to know it by.
/// </summary>
internal sealed class SourceFile : IDisposable
{
    private const int StartBytes = 4096;

    private readonly FileStream _file;
    private readonly bool _isGzipped;

    // Without this a gzip file that is cut short reads as a shorter recording.
    static SourceFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public SourceFile(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: {(Directory.Exists(path) ? "it is a folder" : "no such file")}.");
        }

        Path = path;
        FileLedger.NoteInput(path);

        // A logger or a spreadsheet may still have the file open.
        _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 14);
        try
        {
            long length = _file.CanSeek ? _file.Length : int.MaxValue;
            Allowance = new Allowance(path, length);
            (Start, Stream) = Peek(_file);
            _isGzipped = Start is [0x1F, 0x8B, ..];
            if (_isGzipped)
            {
                (Start, Stream) = Peek(
                    new Decompressed(new GZipStream(Stream, CompressionMode.Decompress), length, path)
                );
            }
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public byte[] Start { get; }

    /// <summary>The first bytes as text, good enough to find keywords in whatever the encoding.</summary>
    public string StartText => field ??= Encoding.Latin1.GetString(Start).Replace("\0", "", StringComparison.Ordinal);

    /// <summary>All the bytes, from the first, to be read once.</summary>
    public Stream Stream { get; }

    public Allowance Allowance { get; }

    public bool StartsWith(ReadOnlySpan<byte> signature, int offset = 0) =>
        offset <= Start.Length && Start.AsSpan(offset).StartsWith(signature);

    /// <summary>Instead of <see cref="Stream"/>: all the bytes, for a format that jumps about in them.</summary>
    public Stream Seekable()
    {
        if (!_isGzipped && _file.CanSeek)
        {
            _file.Position = 0;
            return _file;
        }

        var whole = new MemoryStream();
        Stream.CopyTo(whole);
        whole.Position = 0;
        return whole;
    }

    public void Dispose() => Stream.Dispose();

    private static (byte[] Start, Stream Whole) Peek(Stream stream)
    {
        byte[] start = new byte[StartBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        return (start, new PrefixedStream(start, stream));
    }

    private sealed class Decompressed(Stream inner, long compressedLength, string path) : ReadOnlyStream
    {
        private long _left = Math.Max(Limits.FreelyDecompressed, Limits.CompressionRatio * compressedLength);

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
                    $"{path}: the compressed data is cut short or damaged. Copy the file again.",
                    cause
                );
            }

            _left -= read;
            return _left >= 0
                ? read
                : throw new InputException(
                    $"{path}: it decompresses to over {Limits.CompressionRatio} times its size. "
                        + "If that is right, decompress it."
                );
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
