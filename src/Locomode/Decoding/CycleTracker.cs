namespace Locomode.Decoding;

/// <summary>
/// Estimates the share of the stride gone by as time spent over time spent plus time to come. The time to come is
/// what the remaining phases have lately taken, so the estimate follows the wearer's pace and waits when they stop.
/// </summary>
internal sealed class CycleTracker(DecoderTables tables)
{
    /// <summary>How far one phase moves the expected length of the next of its kind.</summary>
    public const float Adaptation = 0.3f;

    /// <summary>A phase counts as at most this many times longer or shorter than expected: beyond is a pause.</summary>
    public const float LargestSurprise = 2;

    /// <summary>The stride ends at the next initial contact, never by the clock alone.</summary>
    public const float HighestCycle = 0.9999f;

    private readonly float[] _expectedS = new float[tables.Loop.Length];
    private int _phase;
    private double _phaseStartS;
    private float _earlierPhasesS;
    private bool _sawPhaseStart;

    /// <summary>How long a stride has lately taken.</summary>
    public float StrideS => Expected(0, _expectedS.Length);

    public void Reset()
    {
        tables.PhaseDurationsS.CopyTo(_expectedS, 0);
        _phase = -1;
    }

    public float Step(double timeS, int label)
    {
        if (_expectedS.Length == 0)
        {
            return 0;
        }

        if (_phase < 0 || tables.Loop[_phase] != label)
        {
            Enter(Array.IndexOf(tables.Loop, label), timeS);
        }

        float inPhaseS = Math.Clamp((float)(timeS - _phaseStartS), 0, LargestSurprise * _expectedS[_phase]);
        float spentS = _earlierPhasesS + inPhaseS;
        float toComeS = Math.Max(0, _expectedS[_phase] - inPhaseS) + Expected(_phase + 1, _expectedS.Length);
        return Math.Min(spentS / (spentS + toComeS), HighestCycle);
    }

    private void Enter(int phase, double timeS)
    {
        bool follows = _phase >= 0 && phase == (_phase + 1) % _expectedS.Length;
        if (follows && _sawPhaseStart)
        {
            float expectedS = _expectedS[_phase];
            float usualS = tables.PhaseDurationsS[_phase];
            float tookS = (float)(timeS - _phaseStartS);
            tookS = Math.Clamp(tookS, usualS / (2 * LargestSurprise), LargestSurprise * expectedS);
            _expectedS[_phase] += Adaptation * (tookS - expectedS);
            _earlierPhasesS = phase == 0 ? 0 : _earlierPhasesS + tookS;
        }
        else
        {
            _earlierPhasesS = Expected(0, phase);
        }

        // A recording begins anywhere in its first phase, and the middle is the least wrong guess.
        _phaseStartS = _phase < 0 ? timeS - (_expectedS[phase] / 2) : timeS;
        _sawPhaseStart = follows;
        _phase = phase;
    }

    private float Expected(int firstPhase, int endPhase)
    {
        float seconds = 0;
        for (int phase = firstPhase; phase < endPhase; phase++)
        {
            seconds += _expectedS[phase];
        }

        return seconds;
    }
}
