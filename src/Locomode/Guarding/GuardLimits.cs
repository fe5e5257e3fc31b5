using Locomode.Validation;

namespace Locomode.Guarding;

/// <summary>
/// What healthy input looks like, learned from the training recordings. Arrays have a value a channel.
/// </summary>
internal sealed record GuardLimits
{
    /// <summary>A limit that is never reached. Model files hold finite numbers only.</summary>
    public const float Never = float.MaxValue;

    /// <summary>An unloaded cell may settle a little off its usual rest value.</summary>
    public const float RestDeviations = 0.3f;

    public required float[] Lowest { get; init; }

    public required float[] Highest { get; init; }

    public required float[] Mean { get; init; }

    /// <summary>The standard deviation; 0 for a channel that never changed, which the model does not use.</summary>
    public required float[] Deviation { get; init; }

    /// <summary>The value that a channel may hold for any length of time, or <see cref="Never"/>.</summary>
    public required float[] Rest { get; init; }

    /// <summary>A cell that has drifted rests up to this far off; empty before format 3.</summary>
    public float[] Drift { get; init; } = [];

    /// <summary>
    /// 1 for a channel that can jump while the wearer is still, as an angle does where it wraps; empty if none can.
    /// </summary>
    public float[] Jumps { get; init; } = [];

    /// <summary>How long a channel may hold another value while the wearer moves.</summary>
    public required float[] StuckAfterS { get; init; }

    /// <summary>How long all channels may hold their values together.</summary>
    public required float FrozenAfterS { get; init; }

    /// <summary>How long all channels may hold their rest values together, as an insole does in swing.</summary>
    public required float RestingAfterS { get; init; }

    /// <summary>Null unless every channel has a rest value.</summary>
    public UnloadingLimits? Unloading { get; init; }

    /// <summary>How long the last good value stands in for a missing one.</summary>
    public required float BridgeS { get; init; }

    /// <summary>The longest time between samples that is not a gap.</summary>
    public required float GapS { get; init; }

    /// <summary>The <see cref="GapS"/> for samples this far apart: a few lost ones, or a burst, are no gap.</summary>
    public static double GapFor(double periodS) => Math.Clamp(4.5 * periodS, 0.105, 60);

    /// <summary>How far from its rest value each channel still counts as resting.</summary>
    public float[] RestWithin() =>
        [.. Deviation.Select((own, channel) => Math.Max(RestDeviations * own, Drift.ElementAtOrDefault(channel)))];

    /// <summary>Limits that mind only missing values and gaps, for channels whose units are not known.</summary>
    public GuardLimits Unlimited() =>
        this with
        {
            Lowest = [.. Mean.Select(_ => -1e18f)],
            Highest = [.. Mean.Select(_ => 1e18f)],
            StuckAfterS = [.. Mean.Select(_ => Never)],
            FrozenAfterS = Never,
            RestingAfterS = Never,
            Unloading = null,
        };

    public void Validate(int channels)
    {
        float[][] perChannel = [Lowest, Highest, Mean, Deviation, Rest, StuckAfterS];
        var given = perChannel.Concat(new[] { Drift, Jumps }.Where(values => values.Length > 0));
        Require.That(given.All(values => values.Length == channels), "the guard does not fit the channels");
        Require.That(GapS is > 0 and <= 60 && BridgeS >= 0, "the guard's times are out of range");
        Require.That(Unloading is null or { PeriodS: > 0 }, "the guard's period is out of range");
    }
}
