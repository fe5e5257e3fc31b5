using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Text;

/// <summary>
/// The one table reader. It looks at the first lines to find the layout, then gives whole rows one at a time and
/// counts the lines that are not. It takes the place of a CSV library because those know nothing of preambles, torn
/// lines or blanks as separators, and read ahead, which a live stream cannot wait for.
/// </summary>
internal sealed partial class TableReader : IDisposable
{
    private const int HeadLines = 400;
    private const int HeadCharacters = 2 << 20;
    private const int LongestQuotedLines = 8;

    private readonly LineReader _lines;
    private readonly List<(string Text, long Number)> _head = [];
    private readonly Func<string, string> _rename;
    private readonly bool _live;
    private int _nextInHead;

    /// <param name="lines">The text, which this reader comes to own.</param>
    /// <param name="name">What to call the source in messages.</param>
    /// <param name="suffices">
    /// For a live source: whether the lines so far tell enough to start. Null for a file.
    /// </param>
    /// <param name="rename">Gives each column its new name.</param>
    public TableReader(
        LineReader lines,
        string name,
        Func<TableLayout, bool>? suffices = null,
        Func<string, string>? rename = null
    )
    {
        _rename = rename ?? (column => column);
        _lines = lines;
        _live = suffices is not null;
        Name = name;
        Layout = ReadHead(suffices);
        Row = new Cells(Layout.Separator);
        _nextInHead = Layout.FirstRow;
        if (Layout.Names.Length > Limits.Columns)
        {
            throw new InputException($"{name}: it has {Layout.Names.Length} columns; the limit is {Limits.Columns}.");
        }
    }

    public string Name { get; }

    public TableLayout Layout { get; }

    public Cells Row { get; }

    public long LineNumber { get; private set; }

    /// <summary>Whether the input ended inside this row, so that its last cell may be cut short.</summary>
    public bool Unterminated => _lines.Unterminated && LineNumber == _lines.LineNumber;

    /// <summary>How many rows of nothing but separators came directly before this one.</summary>
    public int EmptyRowsBefore { get; private set; }

    public LineTally Skipped { get; } = new();

    public long FirstLegacyLine => _lines.FirstLegacyLine;

    public bool Read()
    {
        EmptyRowsBefore = 0;
        while (NextLine(out var line))
        {
            Row.Split(line);
            for (int joined = 1; Row.OpenQuote && !_live && joined < LongestQuotedLines; joined++)
            {
                string start = line.ToString();
                line = NextLine(out var more) ? $"{start} {more}" : start;
                Row.Split(line);
            }

            if (Row.FilledCount == 0)
            {
                EmptyRowsBefore += Row.Count > 1 ? 1 : 0;
            }
            else if (!LayoutFinder.IsComment(line) && !RepeatsHeader())
            {
                if (IsWhole())
                {
                    return true;
                }

                Skipped.Add(LineNumber);
            }
        }

        return false;
    }

    public InputException Error(int column, string problem) =>
        new($"{Name}, line {LineNumber}, column '{Layout.Names[column]}': {problem}");

    public void Dispose() => _lines.Dispose();

    private bool IsWhole()
    {
        if (Row.OpenQuote && !_live && !Unterminated)
        {
            throw new InputException($"{Name}, before line {LineNumber}: a quote is opened and never closed.");
        }

        int leastCells = Unterminated ? Layout.Names.Length : Layout.LeastCells;
        return Row.Count >= leastCells && Row.FilledCount <= Layout.Names.Length;
    }

    private bool RepeatsHeader()
    {
        foreach (string[] header in Layout.HeaderRows)
        {
            int same = 0;
            while (same < header.Length && Row[same].SequenceEqual(header[same]))
            {
                same++;
            }

            if (same == header.Length)
            {
                return true;
            }
        }

        return false;
    }

    private bool NextLine(out ReadOnlySpan<char> line)
    {
        if (_nextInHead < _head.Count)
        {
            (string text, LineNumber) = _head[_nextInHead++];
            line = text;
            return true;
        }

        bool read = _lines.Read();
        line = _lines.Line;
        LineNumber = _lines.LineNumber;
        return read;
    }

    private TableLayout ReadHead(Func<TableLayout, bool>? suffices)
    {
        int characters = 0;
        while (_head.Count < HeadLines && characters < HeadCharacters && _lines.Read())
        {
            string text = _lines.Line.ToString();
            characters += text.Length + 1;
            if (!_live && _head.Count > 0 && EndsInsideQuotes().IsMatch(_head[^1].Text) && _head[^1].Text.Length < 4096)
            {
                _head[^1] = ($"{_head[^1].Text} {text}", _head[^1].Number);
            }
            else if (text.Length > 0)
            {
                _head.Add((text, _lines.LineNumber));
            }

            if (suffices is not null && text.Any(char.IsDigit) && FindLayout() is var layout && suffices(layout))
            {
                return layout;
            }
        }

        return FindLayout();
    }

    private TableLayout FindLayout()
    {
        var layout = LayoutFinder.Find([.. _head.Select(line => line.Text)]);
        string[] names = [.. layout.Names.Select(_rename)];
        return names.CountBy(name => name, Names.Comparer).FirstOrDefault(name => name.Value > 1).Key is string twice
            ? throw new InputException($"{Name}: after renaming, two columns are called '{twice}'.")
            : layout with
            {
                Names = names,
            };
    }

    // A header cell that a spreadsheet wrapped over two lines.
    [GeneratedRegex("""^(?!#|//)([^"]*"[^"]*")*([^"]*[,;\t])?"[^"]*$""")]
    private static partial Regex EndsInsideQuotes();
}
