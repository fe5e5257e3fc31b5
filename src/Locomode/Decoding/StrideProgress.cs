namespace Locomode.Decoding;

/// <summary>
/// Where the wearer is in the stride, from the last stage's values or from timing the decided phases.
/// </summary>
/// <param name="phases">The decoder's tables for the phases; null if the model has none.</param>
/// <param name="output">The cycle.</param>
internal sealed class StrideProgress(DecoderTables? phases, CycleOutput output) : OutputDecoder
{
    /// <summary>The stride rate is held within this logarithm of the usual one.</summary>
    public const float FurthestLogRate = 2;

    private readonly CycleTracker? _timing = phases is null ? null : new(phases);
    private readonly CycleFollower _follower = new(PullS(output));
    private double _lastS;

    public float Cycle { get; private set; }

    public float RateHz { get; private set; }

    /// <summary>The decided phase, or with no phases the quarter of the stride.</summary>
    public int Part { get; private set; }

    public int Parts => phases?.Loop.Length ?? 4;

    /// <summary>How long a stride is expected to take.</summary>
    public float StrideS => _timing?.StrideS ?? Math.Min(1 / RateHz, 3 / output.UsualRateHz);

    /// <summary>
    /// A learned estimate is noisy and gains from smoothing. A timed one is smooth, and jumps only to be right.
    /// </summary>
    public static float PullS(CycleOutput output) => output.IsLearned ? 0.12f : 0.005f;

    public override void Reset() => Forget();

    public override void Forget()
    {
        _timing?.Reset();
        _follower.Reset();
    }

    public override void Take(ReadOnlySpan<float> values, ReadOnlySpan<float> tick)
    {
        if (values is [float cosine, float sine, float logRate])
        {
            logRate = Math.Clamp(logRate, -FurthestLogRate, FurthestLogRate);
            _follower.Take(MathF.Atan2(sine, cosine) / MathF.Tau, output.UsualRateHz * MathF.Exp(logRate));
        }
    }

    public void Step(double timeS, int phase, bool holds)
    {
        if (_timing is not null)
        {
            Cycle = _timing.Step(timeS, phase);
            RateHz = 1 / _timing.StrideS;
        }

        if (output.IsFollowed)
        {
            if (!output.IsLearned)
            {
                _follower.Take(Cycle, RateHz);
            }

            _follower.Step((float)Math.Clamp(timeS - _lastS, 0, CycleFollower.LongestStepS), holds);
            (Cycle, RateHz, _lastS) = (_follower.Cycle, _follower.RateHz, timeS);
        }

        Part = _timing is null ? _follower.Quarter : phase;
    }
}
