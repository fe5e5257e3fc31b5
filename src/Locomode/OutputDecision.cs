namespace Locomode;

/// <summary>What a <see cref="Recognizer"/> makes of one of <see cref="Model.Outputs"/>.</summary>
public readonly record struct OutputDecision
{
    /// <summary>Always one of <see cref="Model.LabelsOf"/> that output, whatever the status.</summary>
    public string Label { get; internal init; }

    /// <summary>The position of <see cref="Label"/> among those.</summary>
    public int LabelIndex { get; internal init; }

    /// <summary>
    /// The estimated chance, from 0 to 1, that the label is right. It is 0 during a fault and while the input is
    /// unfamiliar, and for a phase also while no stride is under way.
    /// </summary>
    public float Confidence { get; internal init; }
}
