using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Mending;
using Locomode.Stages;
using Locomode.Validation;
using Locomode.Watching;

namespace Locomode.Storage;

/// <summary>Everything that a model file holds.</summary>
internal sealed record ModelParts
{
    public const double LowestRateHz = 0.1;
    public const double HighestRateHz = 100_000;

    public required string[] Channels { get; init; }

    public required OutputList Outputs { get; init; }

    /// <summary>When there are any, the last stage's last value is an index into these, or -1.</summary>
    public string[] Transitions { get; init; } = [];

    public required double SampleRateHz { get; init; }

    /// <summary>The model clock's rate: how often the stages run.</summary>
    public required double TickRateHz { get; init; }

    public required double WarmupS { get; init; }

    /// <summary>What is done to a sample's values before the guard sees them, in order.</summary>
    public ValueMend[] Mends { get; init; } = [];

    /// <summary>The limits for channels as they were in training.</summary>
    public required GuardLimits Guard { get; init; }

    /// <summary>From the channels as they come now to the channels as they were in training.</summary>
    public AlignmentStage? Alignment { get; init; }

    /// <summary>
    /// What makes each sample fit to be averaged by the model clock. Each gives a value for each channel.
    /// </summary>
    public Stage[] Preparation { get; init; } = [];

    public required Pipeline Pipeline { get; init; }

    /// <summary>The watch for unfamiliar input.</summary>
    public Detector[] Detectors { get; init; } = [];

    /// <summary>
    /// For the watch for strides, one over each channel's deviation; empty if there is no such watch.
    /// </summary>
    public float[] MovementScales { get; init; } = [];

    public UsualWalk? Walk { get; init; }

    public required Provenance Provenance { get; init; }

    /// <summary>The limits for channels as they come now.</summary>
    public GuardLimits InputGuard() => Alignment is null ? Guard : Guard.Before(Alignment);

    /// <summary>The outputs, with each forecast of a channel in the sign and units that the channel has now.</summary>
    public OutputList InputOutputs() =>
        Outputs.With<NumberOutput>(target =>
            target.Channel >= 0 && Alignment?.OwnFactor(target.Channel) is float factor
                ? target with
                {
                    Factor = 1 / factor,
                }
                : target
        );

    /// <summary>
    /// Whether samples must come near <see cref="SampleRateHz"/>, as raw EMG must: its filters count in samples.
    /// </summary>
    public bool NeedsItsRate => Preparation.OfType<EnvelopeStage>().Any();

    /// <summary>Whether samples at this rate are, to this model, unlike those that it was trained on.</summary>
    public bool MindsRate(double rateHz) => NeedsItsRate && EnvelopeStage.IsOtherRate(rateHz, SampleRateHz);

    /// <summary>The stages between the guard and the model clock, which run on every sample; null for none.</summary>
    public Pipeline? Intake() =>
        Alignment is not null ? new Pipeline([Alignment, .. Preparation])
        : Preparation.Length > 0 ? new Pipeline(Preparation)
        : null;

    public void Validate()
    {
        Require.That(Channels.Length > 0, "a model needs a channel");
        Require.That(
            Outputs.HasSeveralColumns || Outputs.Leading.Labels.Length > 1,
            "a model needs two labels, or another output"
        );
        Require.That(
            Transitions.Length == 0 || Outputs.Width == Outputs.Leading.Width,
            "transitions go with no other output"
        );
        Require.That(
            Preparation.All(stage =>
                stage.InputSize == Channels.Length && stage is { Hop: 1 } && stage.OutputSize == stage.InputSize
            ),
            "a stage before the clock does not fit the channels"
        );
        Require.That(SampleRateHz is >= LowestRateHz and <= HighestRateHz, "the sample rate is out of range");
        Require.That(TickRateHz is >= LowestRateHz and <= HighestRateHz, "the tick rate is out of range");
        Require.That(WarmupS is >= 0 and <= 3600, "the warm-up time is out of range");
        MendStorage.Validate(Mends, Channels);
        Guard.Validate(Channels.Length);
        Require.That(Alignment is null || Alignment.InputSize == Channels.Length, "the alignment does not fit");
        InputGuard().Validate(Channels.Length);
        Require.That(Detectors.Length <= 4, "the watch has too many detectors");
        Array.ForEach(Detectors, detector => detector.Validate(Channels.Length));
        Require.That(MovementScales.Length == 0 || MovementScales.Length == Channels.Length, "the scales do not fit");
        Walk?.Validate(Channels.Length);
        foreach (var output in Outputs)
        {
            output.Validate(Outputs, Channels.Length);
            Require.That(output.HorizonMs is >= 0 and <= Forecast.LongestHorizonMs, "a horizon is out of range");
        }

        Require.That(MovementScales is [] || Outputs.Cycle is not null, "there is no stride to watch");
        int outputs = Outputs.Width + (Transitions.Length > 0 ? 1 : 0);
        Require.That(Pipeline.InputSize == Channels.Length, "the first stage does not fit the channels");
        Require.That(Pipeline.OutputSize == outputs, "the last stage does not fit the decoder");
    }
}
