using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Text;

/// <summary>Finds whether a table writes one half as 0.5 or 0,5.</summary>
internal static class DecimalMark
{
    /// <summary>Null while no number has shown a mark.</summary>
    public static char? Of(Table table)
    {
        string[] marked =
        [
            .. table
                .Layout.Rows.Take(100)
                .SelectMany(row => row)
                .Where(cell => cell.AsSpan().ContainsAny('.', ',') && NumberParser.IsNumber(cell)),
        ];
        var proven = marked.Select(NumberParser.ProvenMark).OfType<char>().CountBy(mark => mark).ToArray();
        if (proven.Length > 0)
        {
            return proven.MaxBy(mark => mark.Value).Key;
        }

        string? doubtful = marked.FirstOrDefault(cell => cell.Contains(',', StringComparison.Ordinal));
        return doubtful is null
            ? null
            : throw new InputException(
                $"{table.Name}: the comma in '{doubtful}' could mark decimals or thousands. "
                    + "Give --decimal comma or --decimal point."
            );
    }
}
