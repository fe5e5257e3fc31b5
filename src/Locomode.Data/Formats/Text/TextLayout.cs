using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Text;

/// <summary>Where a table lies among the first lines of a text.</summary>
/// <param name="Table">Its columns.</param>
/// <param name="Separator">What parts its cells.</param>
/// <param name="HeaderRows">The lines that named the columns, split into cells.</param>
/// <param name="FirstRow">The position of the first row among the lines that were looked at.</param>
/// <param name="LeastCells">How many cells make a row whole. Empty text cells at its end may be left off.</param>
internal sealed record TextLayout(
    TableLayout Table,
    char Separator,
    string[][] HeaderRows,
    int FirstRow,
    int LeastCells
)
{
    /// <summary>Set if each line names its values, and must be put in order first.</summary>
    public NamedValues? NamedValues { get; init; }
}
