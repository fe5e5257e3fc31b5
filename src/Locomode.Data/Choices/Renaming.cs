using Locomode.Data.Columns;

namespace Locomode.Data.Choices;

/// <summary>From names that fit a pattern to another name, in which * stands for what the first * matched.</summary>
/// <param name="Pattern">The old names.</param>
/// <param name="Name">The new name; null to drop them.</param>
internal sealed record Renaming(string Pattern, string? Name)
{
    public static Renaming[] List(YamlValue map) =>
        [
            .. map.Pairs.Select(pair => new Renaming(
                pair.Key.Text,
                pair.Value.IsNull ? throw pair.Key.Error("a new name is needed.") : pair.Value.Text
            )),
        ];

    public static Renaming[] OfLabels(YamlValue map) =>
        [
            .. map.Pairs.Select(pair => new Renaming(
                LabelText.Plain(pair.Key.Text) ?? "",
                pair.Value.IsNull ? null : LabelText.Plain(pair.Value.Text)
            )),
        ];

    /// <summary>Numbers that stand for these names, counting from the first number.</summary>
    public static Renaming[] OfCodes(int first, params string[] names) =>
        [.. names.Select((name, index) => new Renaming($"{first + index}", name))];

    /// <summary>The name as the first renaming that fits has it, or unchanged if none does.</summary>
    public static string? Apply(IEnumerable<Renaming> renamings, string name) =>
        renamings.FirstOrDefault(renaming => Names.Matches(name, renaming.Pattern)) is { } fitting
            ? fitting.Name?.Replace("*", Names.Stars(name, fitting.Pattern)?.FirstOrDefault(), StringComparison.Ordinal)
            : name;
}
