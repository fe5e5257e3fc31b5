using Locomode.Validation;

namespace Locomode.Decoding;

internal enum CycleSource
{
    /// <summary>
    /// Timing the decided phases, just as that comes, so that it may step back. Formats 1 and 2 have this.
    /// </summary>
    BareTiming,

    /// <summary>The same timing, followed so that it never runs backwards.</summary>
    Timed,

    /// <summary>
    /// The last stage, which gives its cosine, its sine and the logarithm of its rate over the usual.
    /// </summary>
    Learned,
}

/// <summary>The share of the stride gone by, and the stride rate.</summary>
/// <param name="Name">The column that it was learned from; empty if it comes from the phases.</param>
/// <param name="Source">Where it comes from when the model runs.</param>
/// <param name="UsualRateHz">Strides a second.</param>
internal sealed record CycleOutput(string Name, CycleSource Source, float UsualRateHz) : ModelOutput(Name)
{
    public bool IsLearned => Source == CycleSource.Learned;

    public bool IsFollowed => Source != CycleSource.BareTiming;

    public bool HasColumn => Name.Length > 0;

    public override int Width => IsLearned ? 3 : 0;

    // Both are in the decision itself.
    public override IEnumerable<DecisionColumn> Columns(bool leads) => [];

    public override StrideProgress NewDecoder(OutputList outputs) => new(outputs.Phases?.Decoder, this);

    public override void Validate(OutputList outputs, int channels)
    {
        Require.That(UsualRateHz is > 0.01f and < 100, "the stride rate is out of range");
        Require.That(IsLearned || outputs.Phases is not null, "the cycle has no phases to time");
    }
}
