using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Roles;

namespace Locomode.Data.Samples;

/// <summary>
/// Reads one output's column of a table as labels, and gives up a guessed one that turns out to hold none.
/// </summary>
internal sealed class LabelCells(Table table, OutputSource source)
{
    // No scheme of modes or phases has more labels than this and also changes within so few rows. A share of a stride
    // does.
    private const int ManyLabels = 32;
    private const int FewRows = 30;

    private readonly LabelText _labels = new();
    private long _rows;
    private long _changes;

    /// <summary>The present row's.</summary>
    public string? Label { get; private set; }

    /// <summary>
    /// The column's name; empty if there is none, or the rows so far show that it was wrongly guessed.
    /// </summary>
    public string Name => source.LabelColumn is int column && !IsDropped ? table.Layout.Names[column] : "";

    public bool IsDropped =>
        source.IsGuess && (_labels.Count > Limits.Labels || (_labels.Count > ManyLabels && _rows < FewRows * _changes));

    public ReadWarning? Warning =>
        IsDropped
            ? new(
                $"'{table.Layout.Names[source.LabelColumn!.Value]}' has too many different values to be the "
                    + "labels, and is left out; --label, --cycle or --channels gives a column its part"
            )
            : null;

    public void Read()
    {
        if (source.LabelColumn is not int column || _labels.Count > Limits.Labels)
        {
            return;
        }

        // A file that ends in "stair_u" has lost the end of the label before; it has not gained a new one.
        var cell = table.Cell(column);
        if (table.Unterminated && cell.Length > 0 && !char.IsDigit(cell[0]) && Label.AsSpan().StartsWith(cell))
        {
            return;
        }

        string? label = _labels.Read(cell);
        _rows += label is null ? 0 : 1;
        _changes += label is null || label == Label ? 0 : 1;
        Label = label;
        if (_labels.Count > Limits.Labels && !source.IsGuess)
        {
            throw table.Error(column, $"over {Limits.Labels} different labels. Name the label column with --label.");
        }
    }
}
