using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Text;

/// <summary>One line split into trimmed, unquoted cells, in buffers that are used again for the next line.</summary>
internal sealed class Cells(char separator)
{
    /// <summary>As a separator: any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>As a separator: a board's log line, such as "[1530 ms] acc: 1.2, 3.4" or "ax=1.2 ay=3.4".</summary>
    public const char Log = '\0';

    private const int Block = 16;

    private char[] _text = [];
    private (int Start, int End)[] _cells = new (int, int)[64];
    private int _used;

    public int Count { get; private set; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int FilledCount { get; private set; }

    /// <summary>Whether the line ended inside quotes, so that the cell may go on in the next.</summary>
    public bool OpenQuote { get; private set; }

    /// <summary>A cell; those past the end are empty.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? _text.AsSpan(_cells[index].Start.._cells[index].End) : default;

    public static string[] Of(string line, char separator)
    {
        var cells = new Cells(separator);
        cells.Split(line);
        return cells.ToArray();
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    public void Split(ReadOnlySpan<char> line)
    {
        if (_text.Length < line.Length + Block)
        {
            _text = new char[(2 * line.Length) + Block];
        }

        Count = 0;
        FilledCount = 0;
        _used = 0;
        OpenQuote = false;
        if (separator == Log)
        {
            SplitLog(line);
        }
        else if (separator != Blanks && !line.Contains('"'))
        {
            SplitPlain(line);
        }
        else
        {
            SplitQuoted(separator == Blanks ? line.Trim() : line);
        }
    }

    private void SplitPlain(ReadOnlySpan<char> line)
    {
        line.CopyTo(_text);
        var letters = MemoryMarshal.Cast<char, ushort>(_text.AsSpan());
        var separators = Vector128.Create((ushort)separator);
        int start = 0;

        // Cells are a few letters long, so a search for each separator would cost more than it scans.
        for (int block = 0; block < line.Length; block += Block)
        {
            var low = Vector128.Equals(Vector128.Create<ushort>(letters[block..]), separators);
            var high = Vector128.Equals(Vector128.Create<ushort>(letters[(block + (Block / 2))..]), separators);
            uint inLine = (1u << Math.Min(Block, line.Length - block)) - 1;
            uint found = Vector128.Narrow(low, high).ExtractMostSignificantBits() & inLine;
            while (found != 0)
            {
                int end = block + BitOperations.TrailingZeroCount(found);
                Add(start, end);
                start = end + 1;
                found &= found - 1;
            }
        }

        Add(start, line.Length);
    }

    private void SplitQuoted(ReadOnlySpan<char> line)
    {
        while (true)
        {
            int start = _used;
            line = separator == Blanks ? line.TrimStart() : line.TrimStart(' ');
            if (line.StartsWith('"'))
            {
                line = TakeQuoted(line[1..]);
            }

            int length = separator == Blanks ? line.IndexOfAny(' ', '\t') : line.IndexOf(separator);
            Append(length < 0 ? line : line[..length]);
            Add(start, _used);
            if (length < 0)
            {
                return;
            }

            line = line[(length + 1)..];
        }
    }

    private ReadOnlySpan<char> TakeQuoted(ReadOnlySpan<char> line)
    {
        int quote;
        while ((quote = line.IndexOf('"')) >= 0)
        {
            bool doubled = line[(quote + 1)..].StartsWith('"');
            Append(line[..(doubled ? quote + 1 : quote)]);
            line = line[(quote + (doubled ? 2 : 1))..];
            if (!doubled)
            {
                return line;
            }
        }

        Append(line);
        OpenQuote = true;
        return default;
    }

    // Words are dropped and values kept, whether or not a name stands before them.
    private void SplitLog(ReadOnlySpan<char> line)
    {
        foreach (var range in line.SplitAny(" \t,;[]|>"))
        {
            var token = line[range];
            if (token.Length > 0 && char.IsLetter(token[0]))
            {
                token = token[(token.IndexOfAny(':', '=') + 1)..];
            }

            if (token.Length > 0 && token is not "-" && (!char.IsLetter(token[0]) || NumberParser.MeansMissing(token)))
            {
                Append(token);
                Add(_used - token.Length, _used);
            }
        }
    }

    private void Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(_text.AsSpan(_used));
        _used += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, int end)
    {
        while (start < end && IsPadding(_text[start]))
        {
            start++;
        }

        while (start < end && IsPadding(_text[end - 1]))
        {
            end--;
        }

        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        _cells[Count++] = (start, end);
        FilledCount = start < end ? Count : FilledCount;
    }

    private static bool IsPadding(char letter) =>
        letter <= ' ' || (letter > '~' && (char.IsWhiteSpace(letter) || letter is '\u200B' or '\uFEFF'));
}
