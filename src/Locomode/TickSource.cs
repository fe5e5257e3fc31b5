using Locomode.Guarding;
using Locomode.Stages;

namespace Locomode;

/// <summary>
/// A sample's way to the stages: the guard, any stages that run on every sample, and the model clock. Training takes
/// its ticks from here too, so a model learns from what it will be given.
/// </summary>
internal sealed class TickSource(GuardLimits limits, Pipeline? intake, double tickRateHz)
{
    private readonly PipelineRunner? _intake = intake is null ? null : new PipelineRunner(intake);
    private readonly ModelClock _clock = new(limits.Mean.Length, tickRateHz);

    public Guard Guard { get; } = new(limits);

    /// <summary>The tick that the last successful <see cref="Advance"/> completed.</summary>
    public ReadOnlySpan<float> Tick => _clock.Tick;

    /// <summary>Takes a sample. Unless it is distrusted, call <see cref="Advance"/> until that is false.</summary>
    public Verdict Take(double timeS, ReadOnlySpan<float> sample)
    {
        var verdict = Guard.Check(timeS, sample);
        if (verdict == Verdict.Distrust)
        {
            return verdict;
        }

        if (verdict == Verdict.Restart)
        {
            _intake?.Reset();
        }

        var prepared = _intake?.Step(Guard.Sample) == true ? _intake.Output : Guard.Sample;
        if (verdict is Verdict.Continue or Verdict.Bridge)
        {
            _clock.Push(timeS, prepared);
        }
        else
        {
            _clock.Start(timeS, prepared);
        }

        return verdict;
    }

    /// <summary>Completes the next tick, if the samples so far reach it.</summary>
    public bool Advance() => _clock.Advance();
}
