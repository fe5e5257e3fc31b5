using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Text;

/// <summary>
/// Notices a second table under the first: a title that is new, and then rows that start over. Joined end to end, two
/// signals would pass for one.
/// </summary>
/// <param name="layout">The first table.</param>
/// <param name="preamble">The lines above it. A board that restarts prints those again.</param>
internal sealed class FurtherTable(TableLayout layout, string[] preamble)
{
    private const string WayOut = "Save each table as a file of its own.";

    private (string Text, long Line, bool FollowsBlank)? _title;
    private long _lastLine;

    /// <summary>Takes a line that is no row.</summary>
    public void SeeStray(ReadOnlySpan<char> line, long number)
    {
        string text = line.Trim(",;\t \"").ToString();
        if (text is [var first, ..] && char.IsLetter(first))
        {
            bool isNew = preamble.Length > 0 && !preamble.Any(above => above.Contains(text, StringComparison.Ordinal));
            _title = isNew ? (text, number, number > _lastLine + 1) : null;
        }

        _lastLine = number;
    }

    /// <summary>Under the same header the same signals go on, unless a title of plain words says otherwise.</summary>
    public void SeeHeader() =>
        _title = _title?.Text.All(letter => char.IsLetter(letter) || letter == ' ') == true ? _title : null;

    public void SeeRow(Cells row, long number, string source)
    {
        if (_title is var (text, line, followsBlank) && (StartsOver(row) ?? followsBlank))
        {
            string names =
                $"'{string.Concat(text.Take(60))}', starts under the first, '{string.Concat(preamble[0].Take(60))}'";
            throw new InputException($"{source}, line {line}: a second table, {names}. {WayOut}");
        }

        if (
            layout.HasHeader
            && row[0].SequenceEqual(layout.Names[0])
            && row[1] is [var letter, ..]
            && char.IsLetter(letter)
        )
        {
            throw new InputException($"{source}, line {number}: a second table starts, with other columns. {WayOut}");
        }

        _title = null;
        _lastLine = number;
    }

    // Null if the table or this row has no time to tell by.
    private bool? StartsOver(Cells row)
    {
        for (int column = 0; column < layout.Names.Length; column++)
        {
            double[] stamps = [.. layout.Values(column).Take(40).Select(Stamp)];
            if (
                stamps.Length > 1
                && stamps.Zip(stamps.Skip(1)).All(pair => pair.Second >= pair.First)
                && (stamps[^1] > stamps[0] || layout.Values(column)[0].Contains(':', StringComparison.Ordinal))
            )
            {
                double stamp = Stamp(row[column].ToString());
                return double.IsNaN(stamp) ? null : stamp == stamps[0];
            }
        }

        return null;
    }

    private static double Stamp(string cell) =>
        Names.AsNumber(cell.Replace(',', '.'))
        ?? (TextStamp.TryParse(cell, out double seconds, out _) ? seconds : double.NaN);
}
