namespace Locomode;

/// <summary>What a <see cref="Recognizer"/> makes of one sample.</summary>
public readonly record struct Decision
{
    /// <summary>The mode or phase: always one of <see cref="Model.Labels"/>, whatever the status.</summary>
    public string Label { get; internal init; }

    /// <summary>The position of <see cref="Label"/> in <see cref="Model.Labels"/>.</summary>
    public int LabelIndex { get; internal init; }

    /// <summary>
    /// The estimated chance, from 0 to 1, that the label is right.
    /// It is 0 during a fault, and while the input is unfamiliar or still.
    /// </summary>
    public float Confidence { get; internal init; }

    /// <summary>How far the decision can be relied on.</summary>
    public DecisionStatus Status { get; internal init; }

    /// <summary>Why the status is not ok.</summary>
    public DecisionReason Reason { get; internal init; }

    /// <summary>The share of the stride gone by since initial contact, from 0 up to 1. A mode model gives 0.</summary>
    public float Cycle { get; internal init; }

    /// <summary>Strides a second. It is 0 for a mode model, and while no stride is under way.</summary>
    public float StrideRateHz { get; internal init; }

    /// <summary>
    /// The change of label under way, one of <see cref="Model.Transitions"/>, or null in steady movement.
    /// </summary>
    public string? Transition { get; internal init; }
}
