using System.Globalization;
using System.Text.RegularExpressions;

namespace Locomode.Data.Columns;

/// <summary>Reads a file's numbers, with its decimal mark and whatever grouping a spreadsheet gave them.</summary>
/// <param name="mark">The decimal mark, or null to take that of the first number that has one.</param>
internal sealed partial class NumberParser(char? mark)
{
    private const int ExactDigits = 15;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 23).Select(power => Math.Pow(10, power))];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        [
            "",
            "nan",
            "-nan",
            "+nan",
            "-nan(ind)",
            "na",
            "n/a",
            "#n/a",
            "<na>",
            "null",
            "none",
            "error",
            "err",
            "ovf",
            "-",
            "--",
            "\u2013",
            "\u2014",
            "?",
            "#div/0!",
            "#value!",
            "#num!",
            "#ref!",
            "#nv",
            "missing",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private char? _mark = mark;

    public static bool MeansMissing(ReadOnlySpan<char> cell) => MissingWords.Contains(cell);

    public static bool IsNumber(string cell) =>
        new NumberParser('.').TryParse(cell, out _) || new NumberParser(',').TryParse(cell, out _);

    /// <summary>
    /// The decimal mark that a cell proves, if any: "0,5" proves a comma, and "1,234" proves nothing.
    /// </summary>
    public static char? ProvenMark(string cell)
    {
        bool withPoint = new NumberParser('.').TryParse(cell, out _);
        bool withComma = new NumberParser(',').TryParse(cell, out _);
        return withPoint == withComma ? null
            : withPoint ? '.'
            : ',';
    }

    public bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        TryParsePlain(cell, out value) || TryParseAny(cell, out value);

    // Up to 15 digits and a power of ten are both exact in a double, so one division rounds correctly.
    private bool TryParsePlain(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        bool negative = cell.StartsWith('-');
        long digits = 0;
        int count = 0;
        int wholeCount = -1;
        for (int index = negative ? 1 : 0; index < cell.Length; index++)
        {
            uint digit = (uint)(cell[index] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
                count++;
            }
            else if (cell[index] == _mark && wholeCount < 0)
            {
                wholeCount = count;
            }
            else
            {
                return false;
            }
        }

        if (count is 0 or > ExactDigits)
        {
            return false;
        }

        value = (negative ? -digits : digits) / PowersOfTen[wholeCount < 0 ? 0 : count - wholeCount];
        return true;
    }

    private bool TryParseAny(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > 64)
        {
            return false;
        }

        int lastMark = cell.LastIndexOfAny('.', ',');
        char mark = _mark ?? (lastMark < 0 ? '.' : cell[lastMark]);
        bool grouped = cell.IndexOfAny(mark == '.' ? ", \u00A0\u202F'" : ". \u00A0\u202F'") > 0;
        if (grouped && !Grouped().IsMatch(cell))
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        foreach (char letter in cell)
        {
            if (letter == mark)
            {
                plain[length++] = '.';
            }
            else if (!(grouped && letter is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\''))
            {
                plain[length++] =
                    letter == '\u2212' ? '-'
                    : letter == '.' ? '?'
                    : letter;
            }
        }

        plain = plain[..length];
        if (plain.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) || double.IsNaN(value))
        {
            return false;
        }

        _mark = lastMark < 0 ? _mark : mark;
        return true;
    }

    [GeneratedRegex(
        @"^[-+\u2212]?[1-9]\d{0,2}(?<group>[., \u00A0\u202F'])\d{3}(\k<group>\d{3})*((?!\k<group>)[.,]\d+)?$"
    )]
    private static partial Regex Grouped();
}
