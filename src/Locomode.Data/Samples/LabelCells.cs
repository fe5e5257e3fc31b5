using Locomode.Data.Columns;

namespace Locomode.Data.Samples;

/// <summary>Reads one column of a table's rows as labels.</summary>
/// <param name="table">The rows.</param>
/// <param name="column">Null for an output that has no such column, and so no labels.</param>
internal sealed class LabelCells(Table table, int? column)
{
    private readonly LabelText _labels = new();

    /// <summary>The present row's.</summary>
    public string? Label { get; private set; }

    public void Read()
    {
        if (column is not int place)
        {
            return;
        }

        // A file that ends in "stair_u" has lost the end of the label before; it has not gained a new one.
        var cell = table.Cell(place);
        if (table.Unterminated && cell.Length > 0 && !char.IsDigit(cell[0]) && Label.AsSpan().StartsWith(cell))
        {
            return;
        }

        Label = _labels.Read(cell);
        if (_labels.Count > Limits.Labels)
        {
            throw table.Error(place, $"over {Limits.Labels} different labels. Name the label column with --label.");
        }
    }
}
