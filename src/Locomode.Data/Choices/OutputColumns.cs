namespace Locomode.Data.Choices;

/// <summary>The columns to learn or score beside the first column of labels.</summary>
/// <param name="Labels">Further columns of labels.</param>
/// <param name="Cycle">A column of stride progress.</param>
/// <param name="Targets">Columns of numbers to estimate.</param>
internal sealed record OutputColumns(string[] Labels, string? Cycle, string[] Targets)
{
    /// <summary>As the first column of labels, this says that there is none.</summary>
    public const string NoLabel = "none";

    public static OutputColumns None { get; } = new([], null, []);

    public string[] All => [.. Labels, .. Cycle is null ? [] : new[] { Cycle }, .. Targets];

    public static OutputColumns Of(Model model) =>
        new(
            [.. model.Outputs],
            model.Parts.Outputs.Cycle is { Column.Length: > 0 } cycle ? cycle.Column : null,
            [.. model.Targets]
        );

    /// <summary>From the keys of a file of choices, where 'label' may be a list.</summary>
    public static OutputColumns From(YamlValue? label, YamlValue? cycle, YamlValue? targets) =>
        new([.. label?.FilledTexts.Skip(1) ?? []], cycle?.Text, targets?.Texts ?? []);

    /// <summary>These, with what they leave open taken from others.</summary>
    public OutputColumns Or(OutputColumns others) =>
        new(Labels is [] ? others.Labels : Labels, Cycle ?? others.Cycle, Targets is [] ? others.Targets : Targets);
}
