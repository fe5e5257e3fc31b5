using System.Globalization;

namespace Locomode.Data.Columns;

/// <summary>One named column whose rows can be read in any order. It has numbers or text.</summary>
internal sealed record Column(string Name, Func<int, double>? Number, Func<int, string?>? Text = null)
{
    public string Unit { get; init; } = "";

    /// <summary>The file or group that it is from, where a table is made of several.</summary>
    public string Sensor { get; init; } = "";

    /// <summary>Another name by which the user may choose it.</summary>
    public string? Alias { get; init; }

    /// <summary>A row's value as a file of text would have it; empty if it is missing.</summary>
    public string Cell(int row) =>
        Number?.Invoke(row) switch
        {
            null => Text!(row)?.Trim() ?? "",
            double.NaN => "",
            double value => value.ToString(CultureInfo.InvariantCulture),
        };
}
