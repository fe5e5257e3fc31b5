namespace Locomode.Guarding;

/// <summary>What the guard says to do with a sample.</summary>
internal enum Verdict
{
    /// <summary>Use it; it follows on from the last trusted one.</summary>
    Continue,

    /// <summary>Use it, and cut the lone moment before it that was not used out of the stages' time.</summary>
    Rejoin,

    /// <summary>Use it and keep the history, but invent nothing for the short break before it.</summary>
    Resume,

    /// <summary>Use it as the first of a new recording.</summary>
    Restart,

    /// <summary>
    /// Decide nothing on it, but keep the stages in time with the last good values. Such moments have become frequent,
    /// and cutting each one out would run the model at the wrong pace.
    /// </summary>
    Bridge,

    /// <summary>Do not use it.</summary>
    Distrust,
}
