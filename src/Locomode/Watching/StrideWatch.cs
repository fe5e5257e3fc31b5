namespace Locomode.Watching;

/// <summary>
/// Tells whether a stride is under way. It is not once the channels have been quiet for most of a stride, or the phase
/// has not gone on for longer than a whole one; and it is again when the phase goes on while they move.
/// </summary>
/// <param name="scales">One over each channel's deviation in walking.</param>
/// <param name="tickRateHz">The model clock's rate.</param>
internal sealed class StrideWatch(float[] scales, double tickRateHz)
{
    // Movement is the distance between a quick and a slow running mean, which leaves out both noise and posture.
    public const float QuickS = 0.05f;
    public const float SlowS = 0.2f;
    public const float MovingDeviations = 0.05f;

    // In strides as this wearer has lately taken them. A foot lies flat for about half of a slow one.
    public const float QuietStrides = 0.7f;
    public const float StalledStrides = 1.3f;

    private readonly float _tickS = (float)(1 / tickRateHz);
    private readonly float[] _quick = new float[scales.Length];
    private readonly float[] _slow = new float[scales.Length];
    private readonly float _movingSquares = MovingSquares(scales);
    private bool _started;
    private bool _hasMoved;
    private float _quietS;
    private float _stalledS;
    private int _phase;
    private int _phaseBefore;

    /// <summary>Whether strides have ended, or the first is overdue.</summary>
    public bool Stopped { get; private set; }

    public bool Still => Stopped || !_hasMoved;

    /// <summary>Whether it is still for lack of movement, and not only because the phase stalls.</summary>
    public bool Resting => Still && _quietS > 0;

    public static float MovingSquares(float[] scales) =>
        MovingDeviations * MovingDeviations * scales.Count(scale => scale > 0);

    public void Reset()
    {
        _started = false;
        _hasMoved = false;
        Stopped = false;
        _quietS = 0;
        _stalledS = 0;
        _phase = -1;
        _phaseBefore = -1;
    }

    public void Step(ReadOnlySpan<float> tick)
    {
        float quickShare = _started ? Math.Min(1, _tickS / QuickS) : 1;
        float slowShare = _started ? Math.Min(0.5f, _tickS / SlowS) : 1;
        float squares = 0;
        for (int channel = 0; channel < scales.Length; channel++)
        {
            _quick[channel] += quickShare * (tick[channel] - _quick[channel]);
            _slow[channel] += slowShare * (tick[channel] - _slow[channel]);
            float distance = scales[channel] * (_quick[channel] - _slow[channel]);
            squares += distance * distance;
        }

        bool moving = squares > _movingSquares;
        _started = true;
        _hasMoved |= moving;
        _quietS = moving ? 0 : _quietS + _tickS;
        _stalledS += _tickS;
    }

    /// <param name="phase">The phase that was decided on.</param>
    /// <param name="phases">How many a stride has.</param>
    /// <param name="strideS">How long a stride is expected to take.</param>
    public void Follow(int phase, int phases, float strideS)
    {
        if (phase != _phase)
        {
            // Swaying to and fro across one boundary is no progress.
            if (phase != _phaseBefore || phases == 2)
            {
                _stalledS = 0;
                Stopped &= _quietS > SlowS;
            }

            _phaseBefore = _phase;
            _phase = phase;
        }

        Stopped |= _quietS > QuietStrides * strideS || _stalledS > StalledStrides * strideS;
    }
}
