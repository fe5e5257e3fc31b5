namespace Locomode.Watching;

/// <summary>
/// All that watches one stream's ticks: the detectors of unfamiliar input, and the watch for strides.
/// </summary>
/// <param name="detectors">The model's.</param>
/// <param name="movementScales">For the watch for strides; empty for none.</param>
/// <param name="tickRateHz">The model clock's rate.</param>
/// <param name="knowsRest">Whether the model has modes, and so has seen people at rest.</param>
internal sealed class Watches(Detector[] detectors, float[] movementScales, double tickRateHz, bool knowsRest)
{
    private readonly FamiliarityWatch[] _familiarity = FamiliarityWatch.For(detectors, tickRateHz);

    public StrideWatch? Strides { get; } = movementScales is [] ? null : new(movementScales, tickRateHz);

    /// <summary>Whether the detectors are waiting through a rest.</summary>
    public bool AreWaiting { get; private set; }

    public bool Unfamiliar
    {
        get
        {
            bool unfamiliar = false;
            foreach (var watch in _familiarity)
            {
                unfamiliar |= watch.Unfamiliar;
            }

            return unfamiliar;
        }
    }

    public void Reset()
    {
        Strides?.Reset();
        foreach (var watch in _familiarity)
        {
            watch.Reset();
        }
    }

    // A phase model has never seen rest, so its detectors wait through it and meet the next stride as a new recording.
    public void Step(ReadOnlySpan<float> tick)
    {
        Strides?.Step(tick);
        bool waits = !knowsRest && Strides is { Resting: true };
        foreach (var watch in _familiarity)
        {
            if (!waits)
            {
                watch.Step(tick);
            }
            else if (!AreWaiting)
            {
                watch.ForgetTicks();
            }
        }

        AreWaiting = waits;
    }
}
