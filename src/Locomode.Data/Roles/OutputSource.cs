using Locomode.Data.Choices;

namespace Locomode.Data.Roles;

/// <summary>The columns of a table that one output is read or made from.</summary>
internal sealed record OutputSource(OutputChoice Choice)
{
    /// <summary>The column of its labels, or of those that they are derived from.</summary>
    public int? LabelColumn { get; init; }

    public bool IsGuess { get; init; }

    /// <summary>Why that column, or why none.</summary>
    public string Reason { get; init; } = "no column is named like one";

    /// <summary>Its numbers, or the contacts or events that its labels are derived from.</summary>
    public NumberSource[] Numbers { get; init; } = [];

    /// <summary>Set if its labels are the phases of those contacts.</summary>
    public PhaseSource? Phases { get; init; }

    /// <summary>Set if its labels are made from a known set's events: which of those that the set offers.</summary>
    public string? Derived { get; init; }

    /// <summary>Set if it is to stay empty, whatever labels lie beside the file.</summary>
    public bool IsUnread { get; init; }

    /// <summary>If the table lacks its column, what would be said if every file did.</summary>
    public string? Lacking { get; init; }
}

/// <summary>A column of numbers under the name that it is read as. On a mirrored side it may be negated.</summary>
internal sealed record NumberSource(string Name, int Column, bool IsNegated = false);
