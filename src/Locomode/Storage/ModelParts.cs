using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Stages;
using Locomode.Validation;

namespace Locomode.Storage;

/// <summary>Everything that a model file holds.</summary>
internal sealed record ModelParts
{
    public const double LowestRateHz = 0.1;
    public const double HighestRateHz = 100_000;

    public required string[] Channels { get; init; }

    public required string[] Labels { get; init; }

    /// <summary>When there are any, the last stage's last value is an index into these, or -1.</summary>
    public string[] Transitions { get; init; } = [];

    public required double SampleRateHz { get; init; }

    /// <summary>The model clock's rate: how often the stages run.</summary>
    public required double TickRateHz { get; init; }

    public required double WarmupS { get; init; }

    public required GuardLimits Guard { get; init; }

    public required Pipeline Pipeline { get; init; }

    public required DecoderTables Decoder { get; init; }

    public required Provenance Provenance { get; init; }

    public void Validate()
    {
        Require.That(Channels.Length > 0 && Labels.Length > 1, "a model needs a channel and two labels");
        Require.That(SampleRateHz is >= LowestRateHz and <= HighestRateHz, "the sample rate is out of range");
        Require.That(TickRateHz is >= LowestRateHz and <= HighestRateHz, "the tick rate is out of range");
        Require.That(WarmupS is >= 0 and <= 3600, "the warm-up time is out of range");
        Guard.Validate(Channels.Length);
        Decoder.Validate(Labels.Length);
        int outputs = Decoder.StateCount + (Transitions.Length > 0 ? 1 : 0);
        Require.That(Pipeline.InputSize == Channels.Length, "the first stage does not fit the channels");
        Require.That(Pipeline.OutputSize == outputs, "the last stage does not fit the decoder");
    }
}
