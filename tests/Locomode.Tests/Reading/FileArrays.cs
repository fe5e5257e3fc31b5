using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Formats;

namespace Locomode.Tests.Reading;

/// <summary>What a format makes of a file, before any of it is taken for a recording.</summary>
internal static class FileArrays
{
    public static FileContents Open(string path) => FormatCatalogue.Open(path, new ReadChoices().FormatChoices);

    /// <summary>Each array's shape and then its values, as text.</summary>
    public static Dictionary<string, string[]> Values(string path)
    {
        using var contents = Open(path);
        return contents.Arrays.ToDictionary(array => array.FullName, Cells);
    }

    /// <summary>Has each array read, which for some formats waits until a value is asked for.</summary>
    public static void ReadAll(string path)
    {
        using var contents = Open(path);
        foreach (var array in contents.Arrays.Where(array => array is { Unreadable: null, Count: > 0 }))
        {
            _ = Cell(array, 0);
        }
    }

    private static string[] Cells(NamedArray array) =>
        [
            string.Join('x', array.Shape.Where(length => length != 1)),
            .. Enumerable.Range(0, (int)array.Count).Select(index => Cell(array, index)),
        ];

    private static string Cell(NamedArray array, int index) =>
        array.Number?.Invoke(index).ToString(CultureInfo.InvariantCulture) ?? array.Text!(index) ?? "";
}
