using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Roles;

namespace Locomode.Data.Samples;

/// <summary>Reads a row's numbers: the channels, then those of the outputs.</summary>
/// <param name="table">The rows.</param>
/// <param name="roles">What its columns are.</param>
/// <param name="columns">The column of each value.</param>
/// <param name="live">Whether a cell that is no number is only missing.</param>
/// <param name="mayBeEmpty">
/// Whether sensors have their own rows or clocks, so that an empty cell is another's turn.
/// </param>
internal sealed class ValueCells(Table table, ColumnRoles roles, int[] columns, bool live, bool mayBeEmpty)
{
    private readonly bool[] _holdsNotes = new bool[columns.Length];
    private readonly LineTally _missing = table.NewTally();

    public ReadWarning? Warning => _missing.Warning("values are missing", WarningCause.MissingValues);

    /// <summary>Whether a value's column, which was empty at first, has turned out to hold text.</summary>
    public bool HoldsNotes(int value) => _holdsNotes[value];

    public void Read(float[] values)
    {
        if (table.ReadNumbers(columns, values))
        {
            return;
        }

        bool missing = false;
        for (int value = 0; value < values.Length; value++)
        {
            if (float.IsNaN(values[value]) && !table.TryNumber(columns[value], out _))
            {
                values[value] = NotANumber(value);
            }

            // An output may be known on some rows only.
            if (!float.IsFinite(values[value]) && value < roles.Channels.Length)
            {
                missing |=
                    !(mayBeEmpty && table.Cell(columns[value]).IsEmpty) && !roles.IsUnproven(roles.Channels[value]);
            }
        }

        if (missing)
        {
            _missing.Add(table.LineNumber);
        }
    }

    // A boolean, a missing value or a mistake.
    private float NotANumber(int value)
    {
        int column = columns[value];
        var cell = table.Cell(column);
        if (ColumnProfile.IsBoolean(cell, out double closed))
        {
            return (float)closed;
        }

        if (live || table.Unterminated || NumberParser.MeansMissing(cell))
        {
            return float.NaN;
        }

        _holdsNotes[value] = value < roles.Channels.Length ? roles.IsUnproven(column) : roles.StartsEmpty(column);
        string mend = NumberParser.IsNumber(cell.ToString())
            ? "Its decimal mark is not that of the other cells."
            : "Mend the cell, or empty it to mark the value as missing.";
        return _holdsNotes[value] ? float.NaN : throw table.Error(column, $"'{cell}' is not a number. {mend}");
    }
}
