using Locomode.Stages;
using Locomode.Validation;

namespace Locomode.Watching;

/// <summary>One measure of how unlike the training recordings the input is.</summary>
/// <param name="Pipeline">From a tick to one number.</param>
/// <param name="Limit">The number at which the input is as likely familiar as not.</param>
/// <param name="Spread">How far beyond the limit it is surely unfamiliar; negative if that is below the limit.</param>
/// <param name="SettlingOutputs">How many outputs after a reset rest on too little to count.</param>
internal sealed record Detector(Pipeline Pipeline, float Limit, float Spread, int SettlingOutputs)
{
    public Weighing Weighing { get; init; } = Weighing.Patient;

    /// <summary>From -1 for surely familiar to the most that one output may count, as an overflow does.</summary>
    public float Evidence(float output) =>
        float.IsFinite(output) ? Math.Clamp((output - Limit) / Spread, -1, Weighing.MostSpreads) : Weighing.MostSpreads;

    /// <summary>The same with its limit moved so many spreads towards the unfamiliar.</summary>
    public Detector Loosened(double spreads) => this with { Limit = Limit + (float)(spreads * Spread) };

    /// <summary>The same for a clock with so many times as many ticks, which must leave it a whole hop.</summary>
    public Detector Retimed(double factor) =>
        this with
        {
            Pipeline = new Pipeline(
                Pipeline.Stages.Select(stage =>
                    stage is MeanPoolStage
                        ? new MeanPoolStage(stage.InputSize, (int)Math.Round(factor * stage.Hop))
                        : stage
                )
            ),
        };

    public void Validate(int channels)
    {
        Require.That(Pipeline.InputSize == channels && Pipeline.OutputSize == 1, "the watch does not fit the channels");
        Require.That(
            float.IsFinite(Limit) && float.IsNormal(Spread) && Weighing.IsInRange,
            "the watch's limits are out of range"
        );
    }
}
