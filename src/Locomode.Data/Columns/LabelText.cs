using System.Globalization;

namespace Locomode.Data.Columns;

/// <summary>Turns label cells into labels, one string for each however it is spelled.</summary>
internal sealed class LabelText
{
    private readonly Dictionary<string, string?> _byCell = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _labels = new(Names.Comparer);
    private (string Cell, string? Label) _last = ("", null);

    public int Count => _labels.Count;

    /// <summary>1, 1.0 and 1,0 are one label. Null for a cell that means "unlabelled".</summary>
    public static string? Plain(string cell)
    {
        cell = Accents.Composed(CsvText.Unguard(cell.Trim()));

        // "none" and "error" can be real classes.
        if (NumberParser.MeansMissing(cell) && cell.ToUpperInvariant() is not ("NONE" or "ERROR"))
        {
            return null;
        }

        return Names.AsNumber(cell.Replace(',', '.'))?.ToString(CultureInfo.InvariantCulture) ?? cell;
    }

    public string? Read(ReadOnlySpan<char> cell)
    {
        // Nearly every row repeats the one before.
        if (!cell.SequenceEqual(_last.Cell))
        {
            _last = (cell.ToString(), LookUp(cell));
        }

        return _last.Label;
    }

    private string? LookUp(ReadOnlySpan<char> cell)
    {
        if (_byCell.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? label))
        {
            return label;
        }

        label = Plain(cell.ToString());
        if (label is not null && !_labels.Add(label))
        {
            _labels.TryGetValue(label, out label);
        }

        _byCell[cell.ToString()] = label;
        return label;
    }
}
