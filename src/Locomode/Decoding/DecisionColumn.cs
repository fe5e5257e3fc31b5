namespace Locomode.Decoding;

internal enum ColumnFormat
{
    /// <summary>An index into the column's labels.</summary>
    Label,

    /// <summary>A number from 0 to 1.</summary>
    Share,

    Number,
}

/// <summary>Columns that are written only when asked for. They follow all others, in this order.</summary>
[Flags]
internal enum Extras
{
    None = 0,
    Reasons = 1,
    Bands = 2,
    Probabilities = 4,
}

/// <summary>A column of decisions beyond those of a <see cref="Decision"/>, whatever they are written to.</summary>
internal sealed record DecisionColumn(string Name, ColumnFormat Format, Extras Extra = Extras.None)
{
    public string[] Labels { get; init; } = [];
}
