using Locomode.Data.Files;

namespace Locomode.Data.Columns;

/// <summary>
/// Named columns, read one row at a time. Everything after the formats sees files and streams as this.
/// </summary>
/// <param name="name">What to call the source in messages.</param>
/// <param name="place">What a position in it is called: a line or a row.</param>
internal abstract class Table(string name, string place) : IDisposable
{
    /// <summary>As many of the first rows as are looked at to tell what the columns are.</summary>
    protected const int HeadRows = 400;

    public string Name => name;

    public TableLayout Layout { get; set; } = new();

    public abstract NumberParser Numbers { get; }

    /// <summary>The number of rows, if it is known before they are read.</summary>
    public virtual int? RowCount => null;

    public long LineNumber { get; protected set; }

    /// <summary>Whether the input ended inside this row, so that its last cell may be cut short.</summary>
    public virtual bool Unterminated => false;

    /// <summary>Whether this row has fewer cells filled than a sample has, as a line of totals may.</summary>
    public virtual bool IsShort => false;

    /// <summary>How many rows of nothing but separators came directly before this one.</summary>
    public int EmptyRowsBefore { get; protected set; }

    /// <summary>The lines that were not samples.</summary>
    public LineTally Skipped { get; } = new(place);

    /// <summary>What was guessed or passed over in the rows read so far.</summary>
    public abstract IEnumerable<ReadWarning> Warnings { get; }

    public abstract bool Read();

    public abstract ReadOnlySpan<char> Cell(int column);

    public abstract bool TryNumber(int column, out double value);

    /// <summary>
    /// Reads these columns of the row, with NaN for what is no number. Returns whether all are finite.
    /// </summary>
    public abstract bool ReadNumbers(int[] columns, float[] values);

    /// <summary>
    /// Called at the end of a file that gave this many samples, to refuse one that was mostly not read.
    /// </summary>
    public virtual void CheckWhole(long samples) { }

    public LineTally NewTally() => new(place);

    public InputException Error(int column, string problem) =>
        new($"{Name}, {place} {LineNumber}, column '{Layout.Names[column]}': {problem}");

    public virtual void Dispose() { }
}
