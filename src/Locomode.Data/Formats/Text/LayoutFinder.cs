using System.Text.RegularExpressions;
using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Text;

/// <summary>Finds the separator, the first row and the header from a file's first lines, whatever wrote them.</summary>
internal static partial class LayoutFinder
{
    // On a tie the earlier wins: a semicolon file with decimal commas also splits into numbers at its commas.
    private static readonly char[] Separators = ['\t', ';', '|', ',', Cells.Blanks];

    public static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart(" \"");
        return line is ['#' or '%', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(line);
    }

    public static TextLayout Find(IReadOnlyList<string> lines)
    {
        string[] body = [.. lines.Where(line => !string.IsNullOrWhiteSpace(line) && !IsComment(line))];

        // A few lines from the end of the head, where the preamble is over, and from its start, where the header is.
        string[] probe = [.. body.Take(3), .. body.Skip(3).TakeLast(20)];
        if (NamedValues.Layout(lines, probe) is { } named)
        {
            return named;
        }

        char separator = Separators.MaxBy(candidate => Fitness(probe, candidate));
        var layout = Find(lines, separator);
        bool isLog = !layout.Table.HasHeader && 2 * probe.Count(LogLine().IsMatch) > probe.Length;
        return isLog ? Find(lines, Cells.Log) : layout;
    }

    private static (int Values, int Width) Fitness(string[] lines, char separator)
    {
        string[][] rows = [.. lines.Select(line => Cells.Of(line, separator))];
        int values = rows.Where(row => row.Length > 1).Sum(row => row.Take(Limits.Columns).Count(IsValue));

        // With no numbers to go by, there is only a header. Names have spaces in them more often than commas.
        return (values, values > 0 || separator == Cells.Blanks ? 0 : rows.Sum(row => row.Length));
    }

    private static TextLayout Find(IReadOnlyList<string> lines, char separator)
    {
        Line[] all = [.. lines.Select(text => new Line(text, separator))];
        Line[] candidates = [.. all.Where(line => !line.IsComment && line.ValueCount > 0 && line.Cells.Length > 1)];
        var widths = candidates.GroupBy(line => line.Cells.Length).ToArray();
        Line[] typical = [.. widths.MaxBy(group => (group.Sum(line => line.ValueCount), group.Key))?.ToArray() ?? []];
        int[] valueColumns = typical.Length == 0 ? [] : ValueColumns(typical);
        bool isNumbered = HasNumbersForNames(all);
        int first = isNumbered ? 1 : FirstRow(all, valueColumns);
        if (first == all.Length)
        {
            valueColumns = [];
        }

        var header = isNumbered
            ? TableHeader.Of([.. all[0].Cells.Select((cell, column) => all[0].IsValue[column] ? "" : cell)])
            : TableHeader.Above(all, first, valueColumns, separator);
        int leastCells = valueColumns.Length == 0 ? 1 : valueColumns[^1] + 1;
        int width = Math.Max(header.Width, valueColumns.Length == 0 ? 0 : UsualWidth(typical, header.Width));
        string[] preamble = [.. lines.Take(first)];

        // A list of the channels above the table is a better header than any line of that list.
        string[] listed = first > 1 ? Preamble.ChannelNames(preamble) : [];
        if (
            listed.Length > 1
            && valueColumns.Length == listed.Length
            && (header.Rows.Length == 0 || Preamble.ChannelNames(preamble[^1..]).Length > 0)
        )
        {
            (header, width) = (TableHeader.Of(listed), listed.Length);
        }

        var (names, units, warnings) = header.Name(width);
        bool isShort = header.Rows is [_, ..] && header.Rows.Max(row => row.Length) < width;
        string shortHeader =
            $"{header.Width} names head {width} columns. "
            + $"They are given to the first {header.Width}, which may be wrong; --names gives all";
        var table = new TableLayout
        {
            Names = names,
            Units = units,
            Rows =
            [
                .. all.Skip(first)
                    .Where(line => line.IsRow(valueColumns) && line.FilledCount <= width)
                    .Select(line => line.Padded(width)),
            ],
            HasHeader = header.Width > 0,
            StatedRate = Preamble.StatedRate(preamble, names),
            TakesNames = isShort,
            Warnings = isShort ? [.. warnings, new(shortHeader)] : warnings,
        };
        return new TextLayout(table, separator, header.Rows, first, leastCells);
    }

    // A separator at the end of every row does not make a column, unless the header names one there.
    private static int UsualWidth(Line[] typical, int headerWidth) =>
        Math.Max(headerWidth, typical.Max(line => line.FilledCount));

    private static int[] ValueColumns(Line[] typical) =>
        [
            .. Enumerable
                .Range(0, typical[0].Cells.Length)
                .Where(column =>
                    typical.Count(line => line.IsValue[column]) is > 0 and var values
                    && values >= typical.Count(line => line.IsText(column))
                ),
        ];

    // The table starts at the first row under a header, or that two more follow: other numbers are the preamble's.
    private static int FirstRow(Line[] lines, int[] valueColumns)
    {
        for (int index = 0; index < lines.Length; index++)
        {
            var next = lines.Skip(index + 1).Where(line => !line.IsBlank && !line.IsComment).Take(2);
            bool nextAreRows = next.All(line => line.ValueCount > 0 || line.Cells.Length < 2 || line.AllMissing);
            bool underHeader =
                index > 0
                && valueColumns.All(c => lines[index - 1].IsText(c) && !lines[index].IsText(c))
                && lines[index - 1].Cells.Length == lines[index].Cells.Length;
            if (
                lines[index].IsRow(valueColumns)
                && (nextAreRows || underHeader)
                && !NumbersItsColumns(lines, index, valueColumns)
            )
            {
                return index
                    - (IsUnderMistypedRow(lines, index, valueColumns) ? 1 : EmptyRowsAbove(lines, index, valueColumns));
            }
        }

        return lines.Length;
    }

    // In a short row such as "0..5, walk" one slip leaves no number, and it would pass for the header.
    private static bool IsUnderMistypedRow(Line[] lines, int row, int[] valueColumns)
    {
        int width = lines[row].Cells.Length;
        if (
            lines[..row] is not [.., { IsComment: false } line]
            || line.Cells.Length != width
            || valueColumns.Length == width
        )
        {
            return false;
        }

        string[] cells = Array.ConvertAll(valueColumns, column => line.Cells[column]);
        bool isUnderHeader = row > 1 && lines[row - 2].Cells.Length == width && valueColumns.All(lines[row - 2].IsText);
        bool hasOtherSign = valueColumns.Any(column => line.IsValue[column]) || (isUnderHeader && cells.Length == 1);
        return valueColumns.Any(line.IsText)
            && cells.All(cell => cell.Length < 16 && cell.Any(char.IsDigit) && (hasOtherSign || char.IsDigit(cell[0])));
    }

    // Rows that have their labels but no numbers yet, as after a rolling mean, lie between the header and the rest.
    private static int EmptyRowsAbove(Line[] lines, int row, int[] valueColumns)
    {
        int width = lines[row].Cells.Length;
        int count = lines[..row]
            .Reverse()
            .TakeWhile(line =>
                line is { IsBlank: false, IsComment: false }
                && line.Cells.Length == width
                && valueColumns.All(column => line.Cells[column].Length == 0)
                && Enumerable.Range(0, width).All(column => !line.IsText(column) || lines[row].IsText(column))
            )
            .Count();
        return count < row && valueColumns.All(lines[row - count - 1].IsText) ? count : 0;
    }

    // pandas heads the columns that have no names 0, 1, 2 and so on.
    private static bool HasNumbersForNames(Line[] lines)
    {
        string[] numbers = [.. lines.Take(1).SelectMany(top => top.Cells.Where((_, column) => top.IsValue[column]))];
        return numbers.Length > 2
            && numbers.SequenceEqual(Enumerable.Range(0, numbers.Length).Select(number => $"{number}"))
            && lines is [var first, var second, ..]
            && second.Cells.Where((_, column) => first.IsValue.ElementAtOrDefault(column)).All(IsNotWhole);

        static bool IsNotWhole(string cell) => cell.AsSpan().ContainsAny(".,eE") || NumberParser.MeansMissing(cell);
    }

    // "time 1 2 3" is a header, unless there is a header above it: then it is a row with a bad time.
    private static bool NumbersItsColumns(Line[] lines, int index, int[] valueColumns) =>
        lines[index].IsText(valueColumns[0])
        && (index == 0 || valueColumns.Any(column => !lines[index - 1].IsText(column)));

    private static bool IsValue(string cell) => NumberParser.IsNumber(cell) || TextStamp.TryParse(cell, out _, out _);

    [GeneratedRegex(@"^\s*\[\s*\d|(^|[\s,;])[A-Za-z_]\w*[:=]\s*-?\d|\d -> ")]
    private static partial Regex LogLine();

    [GeneratedRegex(@"^#(N/A|NV\b|[A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    /// <summary>One of the first lines, split and classified.</summary>
    internal sealed class Line
    {
        public Line(string text, char separator)
        {
            Text = text;
            Cells = Formats.Text.Cells.Of(text, separator);
            IsValue = [.. Cells.Select(LayoutFinder.IsValue)];
            ValueCount = IsValue.Count(isValue => isValue);
            FilledCount = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
            IsComment = LayoutFinder.IsComment(text);
        }

        public string Text { get; }

        public string[] Cells { get; }

        public bool[] IsValue { get; }

        public int ValueCount { get; }

        public int FilledCount { get; }

        public bool IsComment { get; }

        public bool IsBlank => FilledCount == 0;

        public bool AllMissing => Cells.All(cell => NumberParser.MeansMissing(cell));

        public bool IsText(int column) =>
            column < Cells.Length && !IsValue[column] && !NumberParser.MeansMissing(Cells[column]);

        public bool IsRow(int[] valueColumns) =>
            !IsComment
            && valueColumns.Length > 0
            && Cells.Length > valueColumns[^1]
            && valueColumns.Count(column => IsValue[column]) > valueColumns.Count(IsText) - (IsValue[0] ? 1 : 0);

        public string[] Padded(int width) => [.. Cells.Concat(Enumerable.Repeat("", width)).Take(width)];
    }
}
