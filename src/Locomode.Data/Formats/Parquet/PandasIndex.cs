using System.Text.Json;
using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// pandas stores an evenly spaced index as its start and step, in the file's metadata and not as a column.
/// </summary>
internal static class PandasIndex
{
    public const string Key = "pandas";

    /// <summary>The index, if it is such a one and has a name. One with none only counts the rows.</summary>
    public static NamedArray[] Columns(string? metadata, int rows)
    {
        try
        {
            var index = JsonElement.Parse(metadata ?? "{}").TryGetProperty("index_columns", out var listed)
                ? listed.EnumerateArray().FirstOrDefault()
                : default;
            if (index.ValueKind != JsonValueKind.Object || index.GetProperty("name").GetString() is not string name)
            {
                return [];
            }

            var (start, step) = (index.GetProperty("start").GetDouble(), index.GetProperty("step").GetDouble());
            bool fitsRows = rows > 0 && Math.Ceiling((index.GetProperty("stop").GetDouble() - start) / step) == rows;
            return fitsRows
                ? [new NamedArray([name], [rows]) { Number = row => start + (row * step), IsInTable = true }]
                : [];
        }
        catch (Exception cause) when (cause is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            // The columns stand without it, as they do for readers that do not know pandas.
            return [];
        }
    }
}
