namespace Locomode.Data.Clocks;

/// <summary>
/// The least-squares line through the ends of bursts, as time against the sample's number. After a gap it keeps its
/// slope and finds its height anew. Old points fade, so that it follows a drifting crystal.
/// </summary>
internal sealed class BurstLine
{
    private const double Memory = 0.999;

    private double _points;
    private double _meanSample;
    private double _meanS;
    private double _lastSample;
    private double _spread;
    private double _covariance;
    private double _squaresS;
    private double _pairs;
    private double _samplesInBursts;

    public double PeriodS => _spread > 0 ? _covariance / _spread : 0;

    /// <summary>How far from the line a burst may end by chance.</summary>
    public double ScatterS =>
        (2.5 + (4 / _pairs)) * Math.Sqrt(Math.Max(0, _squaresS - (PeriodS * _covariance)) / _pairs);

    /// <summary>How long the first sample of a usual burst has waited.</summary>
    public double UsualLeadS => ((_samplesInBursts / _pairs) - 1) * PeriodS;

    /// <summary>Whether no point has set its height since the last gap.</summary>
    public bool IsGuessed => _points < 1;

    public double At(double sample) => _meanS + ((sample - _meanSample) * PeriodS);

    public void Add(double sample, double timeS)
    {
        if (IsGuessed)
        {
            (_points, _meanSample, _meanS, _lastSample) = (1, sample, timeS, sample);
            return;
        }

        var (samplesOff, offS) = (sample - _meanSample, timeS - _meanS);
        _points = (Memory * _points) + 1;
        _meanSample += samplesOff / _points;
        _meanS += offS / _points;
        _spread = (Memory * _spread) + (samplesOff * (sample - _meanSample));
        _covariance = (Memory * _covariance) + (samplesOff * (timeS - _meanS));
        _squaresS = (Memory * _squaresS) + (offS * (timeS - _meanS));
        _pairs = (Memory * _pairs) + 1;
        _samplesInBursts = (Memory * _samplesInBursts) + sample - _lastSample;
        _lastSample = sample;
    }

    /// <summary>Lets the next point set the height.</summary>
    public void Break() => _points = 0;

    /// <summary>The same, with a guess that stands until then.</summary>
    public void Restart(double sample, double timeS) => (_points, _meanSample, _meanS) = (0, sample, timeS);
}
