using Locomode.Data.Files;

namespace Locomode.Data.Formats.Matlab;

/// <summary>A MATLAB value, whichever version of the file it came from. Its elements lie column by column.</summary>
internal abstract record MatValue(int[] Shape)
{
    public static MatValue Empty { get; } = new MatNumbers([0, 0], _ => double.NaN);

    public int Count => (int)Math.Min(Allowance.Count(Shape), int.MaxValue);

    /// <summary>The value if it is one number.</summary>
    public double? Scalar => this is MatNumbers { Count: 1 } numbers ? numbers.At(0) : null;

    /// <summary>The text if it is one line of it, or none.</summary>
    public string? Line =>
        this is MatTexts { Count: 1 } texts ? texts.At(0)
        : Count == 0 ? ""
        : null;
}

/// <param name="Shape">The lengths of its axes.</param>
/// <param name="At">The real part of each.</param>
internal sealed record MatNumbers(int[] Shape, Func<int, double> At) : MatValue(Shape)
{
    public bool IsUInt32 { get; init; }

    public bool IsComplex { get; init; }

    public string Unit { get; init; } = "";

    /// <summary>The stored bytes, in which objects keep things that are not numbers.</summary>
    public Func<byte[]>? Bytes { get; init; }
}

/// <summary>Strings, categories, or the rows of an array of characters.</summary>
internal sealed record MatTexts(int[] Shape, Func<int, string?> At) : MatValue(Shape)
{
    public static MatTexts OfCharacters(int[] shape, string letters)
    {
        int rows = letters.Length == 0 ? 1 : Math.Clamp(shape.FirstOrDefault(1), 1, letters.Length);
        return rows == 1
            ? new MatTexts([1, 1], _ => letters)
            : new MatTexts([rows, 1], row =>
                string.Concat(Enumerable.Range(0, letters.Length / rows).Select(place => letters[row + (place * rows)]))
                    .TrimEnd(' ', '\0')
            );
    }
}

internal sealed record MatCells(int[] Shape, IReadOnlyList<MatValue> Items) : MatValue(Shape);

/// <param name="Shape">The lengths of its axes.</param>
/// <param name="Fields">For each field, its value in each element.</param>
internal sealed record MatStruct(int[] Shape, (string Name, IReadOnlyList<MatValue> Values)[] Fields) : MatValue(Shape)
{
    /// <summary>Whether the fields are the variables of a table.</summary>
    public bool IsTable { get; init; }

    /// <summary>Whether the first field is a timetable's times.</summary>
    public bool IsTimed { get; init; }

    /// <summary>Whether its second field is a timeseries' data, which goes by the name of the whole.</summary>
    public bool IsSeries { get; init; }

    public MatValue this[string name] =>
        Array.Find(Fields, field => Names.Comparer.Equals(field.Name, name)).Values is [var first, ..] ? first : Empty;

    public static MatStruct Of(IEnumerable<(string Name, MatValue Value)> fields) =>
        new([1, 1], [.. fields.Select(field => (field.Name, (IReadOnlyList<MatValue>)[field.Value]))]);
}

internal sealed record MatUnreadable(int[] Shape, string What) : MatValue(Shape);

/// <summary>A file's variables, and the cells in which it keeps the contents of their objects.</summary>
internal sealed record MatWorkspace(MatStruct Variables, MatCells? ObjectCells);
