namespace Locomode.Mending;

/// <summary>
/// A correction of values that a model carries, so that it takes samples as the sensors give them. Two that do the same
/// are equal, and the text of one is how locomode.yaml would say it.
/// </summary>
internal abstract record ValueMend
{
    /// <summary>Every channel that it reads or writes.</summary>
    public abstract IEnumerable<string> Channels { get; }

    /// <summary>Whether it gives the same after samples are averaged as before.</summary>
    public abstract bool IsLinear { get; }
}
