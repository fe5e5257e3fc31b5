using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Locomode.Data.Files;

/// <summary>
/// Lines of text from bytes in any encoding and with any line ends. A line is handed over as soon as its end arrives,
/// so the same reader serves files and live sources.
/// </summary>
internal sealed class LineReader(Stream stream, string name, string? encodingName) : IDisposable
{
    private const int ShortestPadding = 4;

    private Stream _stream = stream;
    private Encoding? _declared = Named(encodingName);
    private byte[] _bytes = new byte[1 << 16];
    private char[] _chars = new char[1 << 16];
    private int _longestLine = Limits.LineBytes;
    private int _start;
    private int _end;
    private int _length;
    private bool _started;
    private bool _afterReturn;

    static LineReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public string Name => name;

    public ReadOnlySpan<char> Line => _chars.AsSpan(0, _length);

    public long LineNumber { get; private set; }

    /// <summary>Whether the input ended inside the current line.</summary>
    public bool Unterminated { get; private set; }

    /// <summary>The first line that was not UTF-8 and was read as Windows-1252, or 0.</summary>
    public long FirstLegacyLine { get; private set; }

    /// <summary>Whether a line has ended in the filler of a file that was set aside before it was written.</summary>
    public bool HasPadding { get; private set; }

    /// <summary>Whether this is a wire, whose noise may make an endless line or look like an encoding.</summary>
    public bool IsLive { get; init; }

    /// <summary>Whether to take a starting board's stray bytes off the front of each line.</summary>
    public bool SkipsBootNoise { get; set; }

    /// <summary>For a dialect of text: given each line and whether it is whole, returns the line to read.</summary>
    public Func<string, bool, string>? Rewrite { get; init; }

    /// <summary>Called before any read that may have to wait.</summary>
    public Action? BeforeWait { get; set; }

    public bool Read()
    {
        if (!_started)
        {
            Start();
        }

        while (true)
        {
            if (_afterReturn && _start < _end)
            {
                _start += _bytes[_start] == '\n' ? 1 : 0;
                _afterReturn = false;
            }

            int length = _bytes.AsSpan(_start.._end).IndexOfAny((byte)'\r', (byte)'\n');
            if (length >= 0)
            {
                _afterReturn = _bytes[_start + length] == '\r';
                Take(length, 1);
                return true;
            }

            if (!Fill())
            {
                if (_start == _end)
                {
                    return false;
                }

                Unterminated = true;
                Take(_end - _start, 0);
                return true;
            }
        }
    }

    /// <summary>All that is left as one text, however long its lines; null if it has over this many bytes.</summary>
    public string? ReadToEnd(int mostBytes)
    {
        _longestLine = mostBytes + 1;
        var text = new StringBuilder();
        while (text.Length <= mostBytes && Read())
        {
            text.Append(Line).Append('\n');
        }

        return text.Length <= mostBytes ? text.ToString() : null;
    }

    public void Dispose() => _stream.Dispose();

    private static Encoding? Named(string? name)
    {
        try
        {
            return name is null ? null : Encoding.GetEncoding(name);
        }
        catch (ArgumentException)
        {
            throw new UsageException($"--encoding '{name}' is unknown. Try a name such as windows-1250 or shift_jis.");
        }
    }

    // Unwritten space is zeros on a disk, and ones in flash memory.
    private static int PaddingAfter(ReadOnlySpan<byte> bytes) =>
        bytes is [.., (0 or 0xFF) and var filler]
        && bytes.Length - 1 - bytes.LastIndexOfAnyExcept(filler) is >= ShortestPadding and var length
            ? length
            : 0;

    private void Start()
    {
        _started = true;
        while (_end < (_bytes[0] >= 0xFE ? 8 : 4) && Fill())
        {
            // These bytes settle the encoding, and no line with a sample in it is shorter.
        }

        // Noise on a wire can look like a byte-order mark, so there the mark must be followed by such text.
        var wide = _bytes.AsSpan(0, _end) switch
        {
            [0xFF, 0xFE, >= 9 and < 127, 0, >= 9 and < 127, 0, >= 9 and < 127, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, 0, >= 9 and < 127, 0, >= 9 and < 127, 0, >= 9 and < 127, ..] => Encoding.BigEndianUnicode,
            _ when IsLive => _declared is UnicodeEncoding or UTF32Encoding ? _declared : null,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (wide is not null)
        {
            var whole = new PrefixedStream(_bytes[.._end], _stream);
            _stream = Encoding.CreateTranscodingStream(whole, wide, Encoding.UTF8);
            _declared = null;
            _end = 0;
        }
    }

    private bool Fill()
    {
        _bytes.AsSpan(_start.._end).CopyTo(_bytes);
        _end -= _start;
        _start = 0;
        _end -= Math.Max(0, PaddingAfter(_bytes.AsSpan(0, _end)) - ShortestPadding);
        if (_end >= _longestLine)
        {
            _end = IsLive
                ? 0
                : throw new NotARecordingException(
                    $"{name}, line {LineNumber + 1}",
                    $"it is over {_longestLine >> 20} MB long."
                );
        }

        if (_end == _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * _end);
            _chars = new char[_bytes.Length];
        }

        BeforeWait?.Invoke();
        int read = _stream.Read(_bytes, _end, _bytes.Length - _end);
        _end += read;
        return read > 0;
    }

    private void Take(int length, int endLength)
    {
        var line = _bytes.AsSpan(_start, length);
        _start += length + endLength;
        LineNumber++;
        int padding = IsLive ? 0 : PaddingAfter(line);
        HasPadding |= padding > 0;
        line = line[..^padding];
        line = SkipsBootNoise && _declared is null ? BootNoise.Skipped(line) : line;

        // Joined files have a byte-order mark at the start of each part.
        while (line.StartsWith(Encoding.UTF8.Preamble))
        {
            line = line[Encoding.UTF8.Preamble.Length..];
        }

        if (_declared is not null)
        {
            _length = _declared.GetChars(line, _chars);
        }
        else if (Utf8.ToUtf16(line, _chars, out _, out _length, replaceInvalidSequences: false) != OperationStatus.Done)
        {
            _length = Encoding.GetEncoding(1252).GetChars(line, _chars);
            FirstLegacyLine = FirstLegacyLine == 0 ? LineNumber : FirstLegacyLine;
        }

        if (Rewrite?.Invoke(Line.ToString(), !Unterminated) is string rewritten)
        {
            _chars = rewritten.Length > _chars.Length ? new char[rewritten.Length] : _chars;
            rewritten.CopyTo(_chars);
            _length = rewritten.Length;
        }
    }
}
