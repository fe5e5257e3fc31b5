using Locomode.Validation;

namespace Locomode.Decoding;

/// <summary>One column of labels that a model decides on.</summary>
internal sealed record LabelOutput(string Name, string[] Labels, DecoderTables Decoder)
{
    public bool IsPhases => Decoder.Loop.Length > 0;

    public bool IsModes => !IsPhases && Labels.Length > 1;

    /// <summary>The phases from initial contact; empty for modes.</summary>
    public string[] Loop => [.. Decoder.Loop.Select(label => Labels[label])];

    /// <summary>The phase that starts at initial contact; null for modes.</summary>
    public string? FirstPhase => IsPhases ? Labels[Decoder.Loop[0]] : null;
}

/// <summary>A number that a model estimates: the mean, plus the deviation times a value of the last stage.</summary>
/// <param name="Name">Its column.</param>
/// <param name="Mean">Over the training side.</param>
/// <param name="Deviation">The same.</param>
/// <param name="SpeedPower">
/// In a walk played twice as fast it doubles (1), stays (0) or halves (-1). Only training needs this.
/// </param>
internal sealed record NumberOutput(string Name, float Mean, float Deviation, int SpeedPower)
{
    /// <summary>A value of the last stage that is no smaller than this is not to be used.</summary>
    public const float Overflowed = 1e9f;
}

/// <summary>Where a cycle that never runs backwards comes from.</summary>
/// <param name="Column">The column that it was learned from; empty if it comes from the phases.</param>
/// <param name="IsLearned">Whether the last stage gives it. Otherwise it comes from timing the decided phases.</param>
/// <param name="UsualRateHz">Strides a second. The last stage gives the logarithm of the rate over this.</param>
internal sealed record CycleOutput(string Column, bool IsLearned, float UsualRateHz)
{
    /// <summary>A cosine, a sine and the rate.</summary>
    public const int LearnedValues = 3;
}

/// <summary>
/// What a model gives beyond its first column of labels. After that column's scores, the last stage has each further
/// column's, then the cycle's values, then the targets.
/// </summary>
internal sealed record ModelOutputs
{
    public static ModelOutputs None { get; } = new();

    public LabelOutput[] Labels { get; init; } = [];

    /// <summary>Null for a mode model, and for a phase model of format 1 or 2.</summary>
    public CycleOutput? Cycle { get; init; }

    public NumberOutput[] Targets { get; init; } = [];

    /// <summary>The phases in which a mode may change; empty for any.</summary>
    public string[] ModeChangesIn { get; init; } = [];

    /// <summary>The phase at whose start a step's mode is scored; empty for initial contact.</summary>
    public string StepEvent { get; init; } = "";

    /// <summary>Whether it has columns that a model of one label column does not.</summary>
    public bool AddsColumns => Labels.Length + Targets.Length > 0 || Cycle is { Column.Length: > 0 };

    public int ScoreCount => Labels.Sum(output => output.Decoder.StateCount);

    public int ValueCount =>
        ScoreCount + (Cycle is { IsLearned: true } ? CycleOutput.LearnedValues : 0) + Targets.Length;

    public void Validate(LabelOutput? phases)
    {
        Require.That(Labels.Length + Targets.Length <= 256, "it has too many outputs");
        Array.ForEach(Labels, output => output.Decoder.Validate(output.Labels.Length));
        Require.That(Cycle is null or { UsualRateHz: > 0.01f and < 100 }, "the stride rate is out of range");
        Require.That(Cycle is not { IsLearned: false } || phases is not null, "the cycle has no phases to time");
        Require.That(
            Targets.All(one => Math.Abs(one.Mean) + Math.Abs(one.Deviation) < 1e20f),
            "a target is out of range"
        );
        var named = ModeChangesIn.Append(StepEvent).Where(phase => phase.Length > 0);
        Require.That(!named.Except(phases?.Labels ?? []).Any(), "its rules name an unknown phase");
    }
}
