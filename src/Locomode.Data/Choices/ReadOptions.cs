namespace Locomode.Data.Choices;

/// <summary>What a caller hands over to have data read. <see cref="ReadPlan"/> settles it for each file.</summary>
internal sealed record ReadOptions
{
    public ReadChoices Choices { get; init; } = new();

    public ReadNeeds Needs { get; init; } = new();

    public static ReadOptions For(Model model) => new() { Needs = new() { Model = model } };

    public ReadOptions WithoutLabels() => this with { Needs = Needs with { IgnoreLabels = true } };
}
