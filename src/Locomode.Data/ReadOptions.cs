namespace Locomode.Data;

/// <summary>The user's choices about reading. Whatever is null is worked out from the file.</summary>
internal sealed record ReadOptions
{
    public string? LabelColumn { get; init; }

    public string? TimeColumn { get; init; }

    /// <summary>Seconds in one unit of the time column.</summary>
    public double? TimeUnitS { get; init; }

    public double? RateHz { get; init; }

    /// <summary>Channel names, in which * stands for any text.</summary>
    public string[]? Channels { get; init; }

    public string? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The model that the samples are for: they then have exactly its channels, in its order.</summary>
    public Model? Model { get; init; }

    /// <summary>Set when only decisions are wanted, so that nothing in a label column can matter.</summary>
    public bool IgnoreLabels { get; init; }
}
