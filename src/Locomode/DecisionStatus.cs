namespace Locomode;

/// <summary>How far a <see cref="Decision"/> can be relied on.</summary>
public enum DecisionStatus
{
    /// <summary>The input is healthy and the model is confident.</summary>
    Ok = 0,

    /// <summary>The model has seen little since the start or since a break; the label is its best guess.</summary>
    Warmup = 1,

    /// <summary>The confidence is low, the input is unfamiliar, or a phase model sees no stride.</summary>
    Unsure = 2,

    /// <summary>The input is missing, stuck, out of range or late; the label is the last trusted one.</summary>
    Fault = 3,
}
