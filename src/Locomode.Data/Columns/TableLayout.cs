namespace Locomode.Data.Columns;

/// <summary>What the first lines of a file say about its table.</summary>
internal sealed record TableLayout
{
    public required char Separator { get; init; }

    /// <summary>
    /// A distinct name for each column: from the header where it has one, else column_1, column_2, ...
    /// </summary>
    public required string[] Names { get; init; }

    /// <summary>Each column's unit from a units row, or empty.</summary>
    public required string[] Units { get; init; }

    /// <summary>The lines that named the columns, split into cells.</summary>
    public required string[][] HeaderRows { get; init; }

    /// <summary>The lines above the table.</summary>
    public required string[] Preamble { get; init; }

    /// <summary>The first rows, each as wide as <see cref="Names"/>.</summary>
    public required string[][] Rows { get; init; }

    /// <summary>The position of the first row among the lines that were looked at.</summary>
    public required int FirstRow { get; init; }

    /// <summary>How many cells a row must have to be whole. Empty text cells at its end may be left off.</summary>
    public required int LeastCells { get; init; }

    public required string[] Warnings { get; init; }

    public bool HasHeader => HeaderRows.Length > 0;

    /// <summary>The cells of a column in the first rows, less those that mean "missing".</summary>
    public string[] Values(int column) =>
        [.. Rows.Select(row => row[column]).Where(cell => !NumberParser.MeansMissing(cell))];
}
