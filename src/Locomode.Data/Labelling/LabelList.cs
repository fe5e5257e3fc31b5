namespace Locomode.Data.Labelling;

/// <summary>What a file of labels holds, whichever program wrote it.</summary>
/// <param name="Name">The file.</param>
/// <param name="Entries">Its events and intervals.</param>
internal sealed record LabelList(string Name, List<LabelEntry> Entries)
{
    /// <summary>The unit of the entries' times, if the file tells it.</summary>
    public double? UnitS { get; init; }

    /// <summary>Whether the entries' times are numbers of rows.</summary>
    public bool CountsRows { get; init; }

    /// <summary>Whether it has no times at all, but a label for each row.</summary>
    public bool IsByRow { get; init; }

    public string[] Warnings { get; init; } = [];
}

/// <summary>An event, or with an end an interval.</summary>
internal sealed record LabelEntry(double Start, double? End, string? Label);
