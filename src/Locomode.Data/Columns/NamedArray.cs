using Locomode.Data.Files;

namespace Locomode.Data.Columns;

/// <summary>
/// An array of numbers or of text somewhere in a file. Its values may be read only when first asked for.
/// </summary>
/// <param name="Path">The groups that it is in, then its name. Items of a list are named 1, 2 and so on.</param>
/// <param name="Shape">Its length along each axis; none for a single value.</param>
internal sealed record NamedArray(string[] Path, int[] Shape)
{
    /// <summary>The number at a place in the order of storage, NaN if it is missing. Null for text.</summary>
    public Func<int, double>? Number { get; init; }

    public Func<int, string?>? Text { get; init; }

    /// <summary>What it is, if it is neither numbers nor text and so cannot be read.</summary>
    public string? Unreadable { get; init; }

    /// <summary>Whether the first axis changes fastest in storage, as in MATLAB and Fortran.</summary>
    public bool IsColumnMajor { get; init; }

    /// <summary>Whether it belongs to a table, so that its first axis is known to be the rows.</summary>
    public bool IsInTable { get; init; }

    /// <summary>Whether it describes the thing that its path leads through, and is never samples.</summary>
    public bool IsAttribute { get; init; }

    /// <summary>Whether it is read only when it is asked for by name, or the file has nothing else.</summary>
    public bool IsOnRequest { get; init; }

    /// <summary>Whether the format makes it the times of its group's rows, in seconds.</summary>
    public bool IsClock { get; init; }

    /// <summary>"s" for dates and durations, which are given in seconds.</summary>
    public string Unit { get; init; } = "";

    public string Name => Path[^1];

    public string FullName => string.Join('/', Path);

    public double Count => Allowance.Count(Shape);

    public string Kind => Unreadable ?? (Text is null ? "numbers" : "text");

    public string Size => Count == 1 ? "1" : string.Join(" x ", Shape);

    /// <summary>Its first value as text.</summary>
    public string FirstCell => new Column(Name, Number, Text).Cell(0);

    public static NamedArray Of(string[] path, string text) => new(path, []) { Text = _ => text };

    /// <summary>How far apart in storage two neighbours along an axis are.</summary>
    public int Stride(int axis) => (int)Allowance.Count(IsColumnMajor ? Shape[..axis] : Shape[(axis + 1)..]);
}
