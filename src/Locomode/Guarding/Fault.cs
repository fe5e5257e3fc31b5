namespace Locomode.Guarding;

internal enum FaultKind
{
    None,
    Malformed,
    Gap,
    Missing,
    OutOfRange,
    Stuck,
    Frozen,
    Unloaded,
}

/// <summary>The guard's objection to a sample, with the channel at fault, or -1 if it is no single one.</summary>
internal readonly record struct Fault(FaultKind Kind, int Channel = -1);
