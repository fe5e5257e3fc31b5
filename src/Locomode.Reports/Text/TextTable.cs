namespace Locomode.Reports.Text;

/// <summary>
/// A table for people, in the terminal or on a page. Its first columns are text and the rest are figures.
/// </summary>
internal sealed record TextTable(string[] Header, string[][] Rows, int TextColumns = 1)
{
    public static TextTable Of(
        IEnumerable<string> header,
        IEnumerable<IEnumerable<string>> rows,
        int textColumns = 1
    ) => new([.. header], [.. rows.Select(row => row.ToArray())], textColumns);
}
