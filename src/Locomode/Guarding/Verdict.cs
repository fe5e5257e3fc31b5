namespace Locomode.Guarding;

/// <summary>What the guard says to do with a sample.</summary>
internal enum Verdict
{
    /// <summary>Use it; it follows on from the last trusted one.</summary>
    Continue,

    /// <summary>Use it; a moment before it was not used, and making up those ticks would make this step slow.</summary>
    Rejoin,

    /// <summary>Use it and keep the history, but invent nothing for the short break before it.</summary>
    Resume,

    /// <summary>Use it as the first of a new recording.</summary>
    Restart,

    /// <summary>Do not use it.</summary>
    Distrust,
}
