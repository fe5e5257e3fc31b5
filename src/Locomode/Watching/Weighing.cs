namespace Locomode.Watching;

/// <summary>How a detector's outputs add up to evidence.</summary>
/// <param name="MemoryS">The time constant of the evidence.</param>
/// <param name="MostSpreads">One output counts as at most so far beyond the limit.</param>
internal readonly record struct Weighing(float MemoryS, float MostSpreads)
{
    /// <summary>For a detector that usual input excites now and then. Up to format 4, every one weighs so.</summary>
    public static Weighing Patient { get; } = new(0.8f, 1);

    public bool IsInRange => float.IsNormal(MemoryS) && MemoryS > 0 && MostSpreads is >= 1 and <= 1000;
}
