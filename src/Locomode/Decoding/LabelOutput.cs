using Locomode.Validation;

namespace Locomode.Decoding;

/// <summary>A column of modes or phases. The last stage gives a log score for each of its decoder's states.</summary>
internal sealed record LabelOutput(string Name, string[] Labels, DecoderTables Decoder) : ModelOutput(Name)
{
    /// <summary>Of phases, those in which a mode may change; empty for any.</summary>
    public string[] ModeChangesIn { get; init; } = [];

    /// <summary>Of phases, the one at whose start a step's mode is scored; empty for initial contact.</summary>
    public string StepEvent { get; init; } = "";

    public override int Width => Decoder.StateCount;

    public bool IsPhases => Decoder.Loop.Length > 0;

    public bool IsModes => !IsPhases && Labels.Length > 1;

    /// <summary>The phases from initial contact; empty for modes.</summary>
    public string[] Loop => [.. Decoder.Loop.Select(label => Labels[label])];

    /// <summary>The phase that starts at initial contact; null for modes.</summary>
    public string? FirstPhase => IsPhases ? Labels[Decoder.Loop[0]] : null;

    /// <summary>Labels whose decoder has nothing but its rules yet.</summary>
    public static LabelOutput Untrained(
        string name,
        string[] labels,
        int[] loop,
        bool[] forbidden,
        float[]? costs = null
    ) =>
        new(
            name,
            labels,
            new DecoderTables
            {
                StateLabels = [.. Enumerable.Range(0, labels.Length)],
                Initial = [],
                Steps = [],
                Smoothing = false,
                ScoreWeight = 1,
                Forbidden = forbidden,
                FirstLabel = 0,
                Loop = loop,
                Costs = costs ?? [],
            }
        );

    /// <summary>The errors that the rules call worse than the usual.</summary>
    public IEnumerable<(int Truth, int Decision, float Cost)> CostlyErrors() =>
        Decoder
            .Costs.Select((cost, pair) => (Truth: pair / Labels.Length, Decision: pair % Labels.Length, Cost: cost))
            .Where(error => error.Cost > 1);

    // The leading labels are in the decision itself.
    public override IEnumerable<DecisionColumn> Columns(bool leads) =>
        leads
            ? Labels
                .Where(_ => Labels.Length > 1)
                .Select(label => new DecisionColumn($"p_{label}", ColumnFormat.Share, Extras.Probabilities))
            : [new(Name, ColumnFormat.Label) { Labels = Labels }, new($"{Name}_confidence", ColumnFormat.Share)];

    public override Decoder NewDecoder(OutputList outputs) => new(Decoder, ReferenceEquals(this, outputs.Leading));

    public override void Validate(OutputList outputs, int channels)
    {
        Decoder.Validate(Labels.Length);
        var named = ModeChangesIn.Append(StepEvent).Where(phase => phase.Length > 0);
        Require.That(!named.Except(IsPhases ? Labels : []).Any(), "its rules name an unknown phase");
    }
}
