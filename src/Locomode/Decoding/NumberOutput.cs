using Locomode.Validation;

namespace Locomode.Decoding;

/// <summary>
/// A target. The last stage gives its distance from the mean, or from a channel's present value, and then the logarithm
/// of the error that it expects, both in <see cref="Unit"/>s.
/// </summary>
/// <param name="Name">Its column.</param>
/// <param name="Mean">Over the training side.</param>
/// <param name="Deviation">The same.</param>
/// <param name="SpeedPower">
/// In a walk played twice as fast it doubles (1), stays (0) or halves (-1). Only training needs this.
/// </param>
internal sealed record NumberOutput(string Name, float Mean, float Deviation, int SpeedPower) : ModelOutput(Name)
{
    /// <summary>The share of a new person's samples whose truth a band is to hold.</summary>
    public const double BandShare = 0.9;

    /// <summary>The logarithm of the expected error is held within these.</summary>
    public const float LeastLogError = -8;
    public const float MostLogError = 3;

    // By Chebyshev's inequality, nine in ten of any values lie this near to their mean.
    private const float WideDeviations = 3.17f;

    /// <summary>For a forecast of one of the model's channels, which; otherwise -1.</summary>
    public int Channel { get; init; } = -1;

    /// <summary>
    /// The size of that channel's usual change over the horizon, if the change is what is learned; or 0.
    /// </summary>
    public float ChangeDeviation { get; init; }

    /// <summary>Half a band, in expected errors; 0 before format 4, which learned no error.</summary>
    public float BandScale { get; init; }

    /// <summary>Whether that was found on people held out. Otherwise the band is too narrow for a new person.</summary>
    public bool IsBandScaled { get; init; }

    /// <summary>From the units of training to those of the channel as it comes now. It is not stored.</summary>
    public float Factor { get; init; } = 1;

    public bool HasBand => BandScale > 0;

    public bool IsChange => ChangeDeviation > 0;

    public float Unit => IsChange ? ChangeDeviation : Deviation;

    /// <summary>Half a band for each unit of the error that is expected.</summary>
    public float BandHalf => Math.Abs(Factor) * BandScale * Unit;

    /// <summary>Half a band about the mean, for when there are no grounds to judge.</summary>
    public float WideHalf => Math.Abs(Factor) * WideDeviations * Deviation;

    public override int Width => HasBand ? 2 : 1;

    public override IEnumerable<DecisionColumn> Columns(bool leads) =>
        [
            new(Name, ColumnFormat.Number),
            new($"{Name}_low", ColumnFormat.Number, Extras.Bands),
            new($"{Name}_high", ColumnFormat.Number, Extras.Bands),
        ];

    public override NumberDecoder NewDecoder(OutputList outputs) => new(this, knowsRest: outputs.Modes is not null);

    public override void Validate(OutputList outputs, int channels)
    {
        Require.That(Math.Abs(Mean) + Math.Abs(Deviation) + ChangeDeviation < 1e20f, "a target is out of range");
        Require.That(BandScale is >= 0 and < 1e6f, "a band is out of range");
        Require.That(Channel >= (IsChange ? 0 : -1) && Channel < channels, "a forecast's channel is unknown");
    }
}
