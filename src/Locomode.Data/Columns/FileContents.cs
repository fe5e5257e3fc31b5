namespace Locomode.Data.Columns;

/// <summary>What a format found: one table that is read row by row, or any number of arrays.</summary>
internal sealed record FileContents : IDisposable
{
    public Table? Table { get; init; }

    public IReadOnlyList<NamedArray> Arrays { get; init; } = [];

    /// <summary>Moments that the file marks, on the clock of its samples.</summary>
    public IReadOnlyList<(double TimeS, string Name)> Events { get; init; } = [];

    /// <summary>What must stay open while the contents are read.</summary>
    public IDisposable? Source { get; init; }

    public void Dispose()
    {
        Table?.Dispose();
        Source?.Dispose();
    }
}
