using Locomode.Data.Files;

namespace Locomode.Data.Columns;

/// <summary>A table of columns that are already in memory.</summary>
internal sealed class ColumnTable : Table
{
    private readonly Column[] _columns;
    private readonly Func<int, double>?[] _numbers;
    private readonly int _rows;
    private (double Value, string Cell) _lastWritten = (double.NaN, "");
    private int _row = -1;

    public ColumnTable(string name, IEnumerable<Column> columns, int rows)
        : base(name, "row")
    {
        _columns = [.. columns];
        _numbers = [.. _columns.Select(column => column.Number)];
        _rows = rows;
        if (_columns.Length > Limits.Columns)
        {
            throw new InputException(
                $"{name}: it has {_columns.Length} columns; the limit is {Limits.Columns}. Choose with --variables."
            );
        }

        // As in text. A frame that was read from "time, knee" keeps the space in its names.
        var (names, warnings) = TableLayout.Distinct(
            _columns.Select((column, place) => column.Name.Trim() is [_, ..] name ? name : $"column_{place + 1}")
        );
        Layout = new TableLayout
        {
            Names = names,
            Units = [.. _columns.Select(column => column.Unit)],
            Sensors = [.. _columns.Select(column => column.Sensor)],
            Aliases = [.. _columns.Select(column => column.Alias)],
            Rows = Head(_columns, rows),
            HasHeader = true,
            Warnings = warnings,
        };
    }

    public override NumberParser Numbers { get; } = new('.');

    public override int? RowCount => _rows;

    public override IEnumerable<ReadWarning> Warnings =>
        Layout.Warnings.Append(Skipped.Warning("no time; passed over")).OfType<ReadWarning>();

    public static string[][] Head(IReadOnlyList<Column> columns, int rows) =>
        [
            .. Enumerable
                .Range(0, Math.Min(rows, HeadRows))
                .Select(row => columns.Select(column => column.Cell(row)).ToArray()),
        ];

    public override bool Read()
    {
        _row = Math.Min(_row + 1, _rows);
        LineNumber = _row + 1;
        return _row < _rows;
    }

    public override ReadOnlySpan<char> Cell(int column)
    {
        if (_numbers[column] is not { } number)
        {
            return _columns[column].Cell(_row);
        }

        // A numbered label nearly always repeats the row before.
        double value = number(_row);
        _lastWritten = value.Equals(_lastWritten.Value) ? _lastWritten : (value, _columns[column].Cell(_row));
        return _lastWritten.Cell;
    }

    public override bool ReadNumbers(int[] columns, float[] values)
    {
        bool allFinite = true;
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = TryNumber(columns[index], out double value) ? (float)value : float.NaN;
            allFinite &= float.IsFinite(values[index]);
        }

        return allFinite;
    }

    public override bool TryNumber(int column, out double value)
    {
        if (_numbers[column] is not { } number)
        {
            return Numbers.TryParse(Cell(column), out value);
        }

        value = number(_row);
        return !double.IsNaN(value);
    }
}
