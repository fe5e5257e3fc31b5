namespace Locomode;

/// <summary>Why a <see cref="Decision"/> is not <see cref="DecisionStatus.Ok"/>.</summary>
public enum DecisionReason
{
    /// <summary>The status is ok.</summary>
    None = 0,

    /// <summary>The model has seen little since the start or since a break.</summary>
    Warmup = 1,

    /// <summary>Unsure: the input is of a kind that the model knows, but no label stands out.</summary>
    LowConfidence = 2,

    /// <summary>Unsure: the input is unlike the training recordings, so the model has no grounds to judge.</summary>
    Unfamiliar = 3,

    /// <summary>Unsure: the model gives the phase of a stride, and no stride is under way.</summary>
    Still = 4,

    /// <summary>A fault: no sample came, or it had no time or the wrong number of values.</summary>
    Malformed = 5,

    /// <summary>A fault: the time jumped, has stopped or runs backwards.</summary>
    Gap = 6,

    /// <summary>A fault: a channel has had no value for too long.</summary>
    Missing = 7,

    /// <summary>A fault: a value is far outside the training range.</summary>
    OutOfRange = 8,

    /// <summary>A fault: a channel holds one value, or keeps returning to it, while the wearer moves.</summary>
    Stuck = 9,

    /// <summary>A fault: all channels hold their values.</summary>
    Frozen = 10,

    /// <summary>A fault: all load left the pressure cells at once.</summary>
    Unloaded = 11,
}

// Apart from the names, whose tables a step must not be the first to need.
internal static class DecisionReasons
{
    /// <summary>The status that goes with a reason.</summary>
    public static DecisionStatus Status(this DecisionReason reason) =>
        reason switch
        {
            DecisionReason.None => DecisionStatus.Ok,
            DecisionReason.Warmup => DecisionStatus.Warmup,
            < DecisionReason.Malformed => DecisionStatus.Unsure,
            _ => DecisionStatus.Fault,
        };
}
