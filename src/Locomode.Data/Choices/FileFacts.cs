using Locomode.Data.Files;
using Locomode.Data.Mending;

namespace Locomode.Data.Choices;

/// <summary>What is known of the table in hand, which nobody chose.</summary>
internal sealed record FileFacts
{
    /// <summary>Null for a live source.</summary>
    public DataFile? File { get; init; }

    /// <summary>Empty if the file is one recording.</summary>
    public string Trial { get; init; } = "";

    /// <summary>In a data set that is mirrored, the side that is being read.</summary>
    public string? Side { get; init; }

    /// <summary>The mends that it was written with.</summary>
    public MendsMade Mended { get; init; } = MendsMade.None;

    /// <summary>The public data set that its columns show it to be from.</summary>
    public KnownSetFacts? KnownSet { get; init; }
}

/// <summary>What a public data set leaves out of its files.</summary>
/// <param name="Name">The set.</param>
/// <param name="LabelCodes">The names that its numbered labels stand for.</param>
internal sealed record KnownSetFacts(string Name, Renaming[] LabelCodes)
{
    /// <summary>What the column of those codes may be called.</summary>
    public required string[] CodedColumns { get; init; }

    /// <summary>The rate of its rows, and how that is known, as in "is usual for it".</summary>
    public (double Hz, string Ground)? Rate { get; init; }

    public string? Person { get; init; }

    /// <summary>Columns that list the rows of gait events, and so are not channels.</summary>
    public string[] EventColumns { get; init; } = [];

    /// <summary>The labels that can be made from those.</summary>
    public string[] DerivedLabels { get; init; } = [];
}
