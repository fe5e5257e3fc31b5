using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Formats;

namespace Locomode.Data.Inspection;

/// <summary>What a file of arrays holds, before anything is made of it.</summary>
internal static class FileListing
{
    /// <summary>Empty for a table of text, and for a file that cannot be opened.</summary>
    public static List<(string Name, string Size, string Kind)> Of(string path, ReadChoices choices)
    {
        try
        {
            // A pipe has been read already, and would never answer again.
            if (new FileInfo(path).Length == 0)
            {
                return [];
            }

            using var contents = FormatCatalogue.Open(path, choices.FormatChoices);
            return
            [
                .. contents
                    .Arrays.Where(array => array.Count > 0)
                    .Select(array => (array.FullName, array.Size, Holds(array))),
            ];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static string Holds(NamedArray array) =>
        array is { Count: 1, Unreadable: null } ? string.Concat(array.FirstCell.Take(40)) : array.Kind;
}
