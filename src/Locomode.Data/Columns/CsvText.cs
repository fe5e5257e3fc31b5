using System.Buffers;
using System.Globalization;

namespace Locomode.Data.Columns;

/// <summary>Text in CSV cells that a spreadsheet shows as text and that reads back unchanged.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;|\t\"\r\n");

    public static string Cell(string text)
    {
        // A spreadsheet would run "=..." as a formula; behind an apostrophe it is text.
        return Quoted(NeedsGuard(text) && Names.AsNumber(text) is null ? $"'{text}" : text);
    }

    /// <summary>In quotes if it needs them, with no guard against formulas.</summary>
    public static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    public static string Line(IEnumerable<string> cells) => string.Join(',', cells.Select(Cell));

    /// <summary>Writes one row, with a label cell unless the label is null.</summary>
    public static void WriteRow(TextWriter writer, double timeS, ReadOnlySpan<float> values, string? label)
    {
        WriteNumbers(writer, timeS, values);
        writer.Write(label is null ? "\n" : $",{Cell(label)}\n");
    }

    /// <summary>Writes the start of a row.</summary>
    public static void WriteNumbers(TextWriter writer, double timeS, ReadOnlySpan<float> values)
    {
        Span<char> digits = stackalloc char[32];
        timeS.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
        foreach (float value in values)
        {
            value.TryFormat(digits, out length, default, CultureInfo.InvariantCulture);
            writer.Write(',');
            writer.Write(digits[..(float.IsNaN(value) ? 0 : length)]);
        }
    }

    /// <summary>Takes off the apostrophe that <see cref="Cell"/> put on.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell[1..]) ? cell[1..] : cell;

    private static bool NeedsGuard(string text) => text.TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
}
