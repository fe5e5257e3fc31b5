using Locomode.Decoding;
using Locomode.Storage;

namespace Locomode.Data.Choices;

/// <summary>What a column to learn holds. Lists of outputs are in this order.</summary>
internal enum OutputKind
{
    Label,

    /// <summary>The share of the stride gone by.</summary>
    Cycle,

    Target,
}

/// <summary>A column to learn or score.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Name">The column; empty for labels that are to be looked for.</param>
internal sealed record OutputChoice(OutputKind Kind, string Name)
{
    /// <summary>As a column of labels, this says that there is none.</summary>
    public const string NoLabel = "none";

    /// <summary>The labels that a model has for it, whose spelling counts.</summary>
    public IReadOnlyList<string> KnownLabels { get; init; } = [];

    /// <summary>Set if the column is to be read for a forecast, which has that name.</summary>
    public (string Name, Forecast Ahead)? Forecast { get; init; }

    /// <summary>Set for a cycle that can be found where no file has it.</summary>
    public bool MayLack { get; init; }

    /// <summary>Set for a cycle that is found in any case. Its column is then neither read nor a channel.</summary>
    public bool IsWithheld { get; init; }

    public static OutputChoice[] Of(IEnumerable<string> labels, string? cycle = null, string[]? targets = null) =>
        [
            .. labels.Select(name => new OutputChoice(OutputKind.Label, name)),
            .. new[] { cycle }.OfType<string>().Select(name => new OutputChoice(OutputKind.Cycle, name)),
            .. (targets ?? []).Select(name => new OutputChoice(OutputKind.Target, name)),
        ];

    /// <summary>From the keys of a file of choices, where 'label' may be a list.</summary>
    public static OutputChoice[] From(YamlValue? label, YamlValue? cycle, YamlValue? targets) =>
        Of(label?.FilledTexts ?? [], cycle?.Text, targets?.Texts);

    /// <summary>A model's. Its leading labels are looked for, since other data may have them elsewhere.</summary>
    public static OutputChoice[] Of(Model model) =>
        [
            new(OutputKind.Label, model.HasLabels ? "" : NoLabel) { KnownLabels = model.Labels },
            .. model.Parts.Outputs.Skip(1).Where(output => output.Name.Length > 0).Select(output => Of(output, model)),
        ];

    /// <summary>Some outputs, with those of others for each kind that they lack.</summary>
    public static OutputChoice[] Or(OutputChoice[] some, OutputChoice[] others) =>
        [.. some.Concat(others.Where(other => some.All(one => one.Kind != other.Kind))).OrderBy(one => one.Kind)];

    /// <summary>The same, but a forecast is of the column that it names, unless a column has its very name.</summary>
    public OutputChoice Among(string[] columns)
    {
        if (
            Kind == OutputKind.Cycle
            || Names.IndexOf(columns, Name) >= 0
            || Decoding.Forecast.Parse(Name) is not { } ahead
        )
        {
            return this;
        }

        return ahead.HorizonMs is > 0 and <= Decoding.Forecast.LongestHorizonMs
            ? this with
            {
                Name = ahead.Column,
                Forecast = (Name, ahead),
            }
            : throw new UsageException(
                $"'{Name}' cannot be learned: a forecast looks over 0 and up to 10000 ms ahead."
            );
    }

    private static OutputChoice Of(ModelOutput output, Model model) =>
        output switch
        {
            LabelOutput labels => new(OutputKind.Label, labels.Name) { KnownLabels = labels.Labels },
            CycleOutput => new(OutputKind.Cycle, output.Name)
            {
                MayLack = model.Parts.Provenance.Origin.ContainsKey(Provenance.FoundCycle),
            },
            NumberOutput => new(OutputKind.Target, output.Name),
            _ => throw new NotSupportedException($"{output.GetType().Name} cannot be read."),
        };
}
