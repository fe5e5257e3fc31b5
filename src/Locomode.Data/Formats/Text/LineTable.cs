using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Text;

/// <summary>
/// The one reader of tables in text. It looks at the first lines to find the layout, then gives whole rows one at a
/// time and counts the lines that are not. It takes the place of a CSV library because those know nothing of
/// preambles, torn lines or blanks as separators, and read ahead, which a live stream cannot wait for.
/// </summary>
internal sealed partial class LineTable : Table
{
    private const int HeadCharacters = 2 << 20;
    private const int LongestQuotedLines = 8;
    private const int PatientLines = 40;

    private readonly LineReader _lines;
    private readonly List<(string Text, long Number)> _head = [];
    private readonly char? _decimalMark;
    private readonly bool _live;
    private readonly TextLayout _text;
    private readonly Cells _row;
    private readonly FurtherTable? _further;
    private NumberParser? _numbers;
    private long? _rowsAtEnd;
    private int _nextInHead;

    /// <param name="lines">The text, which this reader comes to own.</param>
    /// <param name="decimalMark">Null to go by the numbers.</param>
    /// <param name="suffices">
    /// For a live source: whether the lines so far tell enough to start. Null for a file.
    /// </param>
    public LineTable(LineReader lines, char? decimalMark, Func<TableLayout, bool>? suffices = null)
        : base(lines.Name, "line")
    {
        _lines = lines;
        _decimalMark = decimalMark;
        _live = suffices is not null;
        lines.SkipsBootNoise = _live;
        _text = ReadHead(suffices);
        lines.SkipsBootNoise = false;
        Layout = _text.Table;
        _row = new Cells(_text.Separator);
        _nextInHead = _text.FirstRow;
        string[] preamble = [.. _head.Take(_text.FirstRow - _text.HeaderRows.Length).Select(line => line.Text)];
        _further = _live ? null : new FurtherTable(Layout, preamble);
        if (Layout.Names.Length > Limits.Columns)
        {
            throw new InputException($"{Name}: it has {Layout.Names.Length} columns; the limit is {Limits.Columns}.");
        }
    }

    /// <summary>How many rows the file's header announces, if it does.</summary>
    public long? StatedRows { get; set; }

    public override NumberParser Numbers => _numbers ??= new NumberParser(_decimalMark ?? DecimalMark.Of(this));

    public override bool Unterminated => _lines.Unterminated && LineNumber == _lines.LineNumber;

    public override bool IsShort => _row.FilledCount < _text.LeastCells;

    public override IEnumerable<ReadWarning> Warnings
    {
        get
        {
            long legacy = _lines.FirstLegacyLine;
            string notUtf8 = $"line {legacy} is not UTF-8 and was read as Windows-1252; --encoding names another";
            string endsEarly = $"it ends after {_rowsAtEnd} of the {StatedRows} rows that it announces";
            ReadWarning?[] warnings =
            [
                .. Layout.Warnings,
                legacy == 0 ? null : new(notUtf8, WarningCause.NotUtf8),
                _lines.HasPadding ? new("it is padded with bytes that are no text, which are passed over") : null,
                Skipped.Warning("torn, or not a row of the table; passed over"),
                _rowsAtEnd < StatedRows ? new(endsEarly, WarningCause.EndsEarly) : null,
            ];
            return warnings.OfType<ReadWarning>();
        }
    }

    public override ReadOnlySpan<char> Cell(int column) => _row[column];

    public override bool TryNumber(int column, out double value) => Numbers.TryParse(_row[column], out value);

    public override bool ReadNumbers(int[] columns, float[] values)
    {
        var numbers = Numbers;
        bool allFinite = true;
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = numbers.TryParse(_row[columns[index]], out double value) ? (float)value : float.NaN;
            allFinite &= float.IsFinite(values[index]);
        }

        return allFinite;
    }

    public override void CheckWhole(long samples)
    {
        _rowsAtEnd = samples;
        if (!_live && Skipped.Count > Math.Max(3, samples / 4))
        {
            throw new InputException(
                $"{Name}, {Skipped.Where}: too many lines are not rows of {Layout.Names.Length} cells. "
                    + "Check that the file holds one table, and that no label or number has the separator in it."
            );
        }
    }

    public override bool Read()
    {
        EmptyRowsBefore = 0;
        while (NextLine(out var line))
        {
            // A line that does not name the table's values is left as one cell, too few for a row.
            _row.Split(
                _text.NamedValues is { } named && !line.IsWhiteSpace() ? named.Row(line.ToString()) ?? "?" : line
            );
            for (int joined = 1; _row.OpenQuote && !_live && joined < LongestQuotedLines; joined++)
            {
                string start = line.ToString();
                line = NextLine(out var more) ? $"{start} {more}" : start;
                _row.Split(line);
            }

            if (_row.FilledCount == 0)
            {
                EmptyRowsBefore += _row.Count > 1 ? 1 : 0;
            }
            else if (!LayoutFinder.IsComment(line) && !RepeatsHeader())
            {
                if (IsWhole())
                {
                    _further?.SeeRow(_row, LineNumber, Name);
                    return true;
                }

                Skipped.Add(LineNumber);
                _further?.SeeStray(line, LineNumber);
            }
            else if (IsRowWithMarkedLabel())
            {
                return true;
            }
            else if (RepeatsHeader())
            {
                _further?.SeeHeader();
            }
        }

        return false;
    }

    public override void Dispose()
    {
        _lines.Dispose();
        base.Dispose();
    }

    // Where the first column is text, a row may start with a label such as "#2 stairs", and is then no comment.
    private bool IsRowWithMarkedLabel() =>
        Layout.Rows is [var usual, ..]
        && !NumberParser.IsNumber(usual[0])
        && !TextStamp.TryParse(usual[0], out _, out _)
        && _row.Count == Layout.Names.Length
        && _row.Count > 2
        && _row[0] is ['#' or '%', not ' ', ..]
        && NumberParser.IsNumber(_row[1].ToString())
        && NumberParser.IsNumber(_row[2].ToString())
        && !RepeatsHeader();

    private bool IsWhole()
    {
        if (_row.OpenQuote && !_live && !Unterminated)
        {
            throw new InputException($"{Name}, before line {LineNumber}: a quote is opened and never closed.");
        }

        int leastCells = Unterminated ? Layout.Names.Length : _text.LeastCells;
        return _row.Count >= leastCells && _row.FilledCount <= Layout.Names.Length;
    }

    private bool RepeatsHeader()
    {
        foreach (string[] header in _text.HeaderRows)
        {
            int same = 0;
            while (same < header.Length && _row[same].SequenceEqual(header[same]))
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

    private TextLayout ReadHead(Func<TableLayout, bool>? suffices)
    {
        int characters = 0;
        while (_head.Count < HeadRows && characters < HeadCharacters && _lines.Read())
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

            if (
                suffices is not null
                && text.Any(char.IsDigit)
                && FindLayout() is var layout
                && !AwaitsNames(layout, text)
                && suffices(layout.Table)
            )
            {
                return layout;
            }
        }

        return FindLayout();
    }

    // Lines that name their values must not be taken by their places only because too few have come yet.
    private bool AwaitsNames(TextLayout layout, string line) =>
        layout.NamedValues is null && _head.Count < PatientLines && NamedValues.IsOne(line);

    private TextLayout FindLayout() => LayoutFinder.Find([.. _head.Select(line => line.Text)]);

    // A header cell that a spreadsheet wrapped over two lines.
    [GeneratedRegex("""^(?!#|//)([^"]*"[^"]*")*([^"]*[,;\t])?"[^"]*$""")]
    private static partial Regex EndsInsideQuotes();
}
