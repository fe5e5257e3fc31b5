namespace Locomode.Guarding;

/// <summary>In the order of the public reasons for a fault. To a caller, a stopped clock is a gap.</summary>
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
    StoppedClock,
}

/// <summary>The guard's objection to a sample, with the channel at fault, or -1 if it is no single one.</summary>
internal readonly record struct Fault(FaultKind Kind, int Channel = -1)
{
    public string Describe(IReadOnlyList<string> channels) =>
        Kind switch
        {
            FaultKind.Gap => "a gap or jump in time",
            FaultKind.StoppedClock => "a time that has stopped or runs backwards",
            FaultKind.Missing => $"'{channels[Channel]}' missing",
            FaultKind.OutOfRange => $"'{channels[Channel]}' far out of range",
            FaultKind.Stuck => $"'{channels[Channel]}' stuck or clipped",
            FaultKind.Unloaded => "all load vanishing at once",
            FaultKind.Frozen => "all channels frozen",
            _ => "no usable sample",
        };
}
