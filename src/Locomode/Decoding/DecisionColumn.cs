namespace Locomode.Decoding;

internal enum ColumnFormat
{
    /// <summary>An index into the column's labels.</summary>
    Label,

    /// <summary>A number from 0 to 1.</summary>
    Share,

    Number,
}

/// <summary>A column of decisions beyond those of a <see cref="Decision"/>, whatever they are written to.</summary>
internal sealed record DecisionColumn(string Name, ColumnFormat Format)
{
    public string[] Labels { get; init; } = [];
}
