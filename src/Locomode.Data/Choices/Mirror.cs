using Locomode.Data.Files;

namespace Locomode.Data.Choices;

/// <summary>How the other leg's channels stand in for this leg's (Sherratt, 2022, equation 5-1).</summary>
/// <param name="Sources">
/// For a channel, the column that it is read from on the other leg; with a minus, negated.
/// </param>
/// <param name="Files">
/// The files that were recorded on the other leg. If none are named, every file holds both legs.
/// </param>
/// <param name="LabelColumn">The other leg's labels, if it has its own.</param>
internal sealed record Mirror(Renaming[] Sources, string[] Files, string? LabelColumn)
{
    public const string Recorded = "recorded";
    public const string Mirrored = "mirrored";

    public static Mirror From(YamlValue value)
    {
        var fields = value.Fields("channels", "files", "label");
        return new Mirror(
            Renaming.List(
                fields.GetValueOrDefault("channels")
                    ?? throw value.Error("mirror needs channels, such as {gyro_y: -gyro_y}.")
            ),
            fields.GetValueOrDefault("files")?.Texts ?? [],
            fields.GetValueOrDefault("label")?.Text
        );
    }

    /// <summary>The sides that a file holds.</summary>
    public string[] Sides(DataFile? file) =>
        Files.Length == 0 || file is null ? [Recorded, Mirrored] : [Files.Any(file.Matches) ? Mirrored : Recorded];

    public (string Column, float Sign) Source(string channel) =>
        Renaming.Apply(Sources, channel)! switch
        {
            ['-', .. var column] => (column, -1),
            var column => (column, 1),
        };
}
