namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>
/// Puts one sensor's stamps on the page's clock by a straight line, as Sherratt (2022, section 3.5.1) does, but from
/// the past alone. A packet can be late and never early, so the line is laid under the arrivals and not through them.
/// </summary>
/// <param name="countsSeconds">False for stamps that only count rows, at a rate that has to be found.</param>
internal sealed class SensorClock(bool countsSeconds)
{
    private const double KeptS = 60;
    private const double RefitS = 0.1;

    // A slope from less than this is mostly the radio's jitter.
    private const double LeastSpanS = 2;
    private const double LargestDrift = 0.05;

    // Further from the line than this, the sensor has been restarted or its stamp is damaged.
    private const double EarliestS = 0.5;
    private const double LatestS = 5;

    // A better line is joined gradually, by stretching each step no more than this, so that the signal has no jumps.
    private const double LargestStretch = 0.1;
    private const double JumpS = 0.25;

    private readonly Queue<(double Stamp, double ArrivalS)> _arrivals = new();
    private double _gain = 1;
    private double _offsetS;
    private double _fittedAtS = double.NegativeInfinity;
    private (double Stamp, double ArrivalS) _newest;
    private (double Stamp, double TimeS) _placed = (double.NaN, double.NegativeInfinity);

    /// <summary>The share by which the sensor's clock runs fast; null until it is known.</summary>
    public double? Drift => countsSeconds && SpanS >= LeastSpanS ? (1 / _gain) - 1 : null;

    private double SpanS => _arrivals.Count == 0 ? 0 : _newest.ArrivalS - _arrivals.Peek().ArrivalS;

    /// <summary>Notes that the sample with this stamp had arrived by this time.</summary>
    public void See(double stamp, double arrivalS)
    {
        if (_arrivals.Count > 0 && HasJumped(stamp, arrivalS))
        {
            _arrivals.Clear();
            _placed.Stamp = double.NaN;
        }

        if (_arrivals.Count > 0 && stamp <= _newest.Stamp)
        {
            return;
        }

        _newest = (stamp, arrivalS);
        _arrivals.Enqueue(_newest);
        while (SpanS > KeptS)
        {
            _arrivals.Dequeue();
        }

        if (SpanS < LeastSpanS || arrivalS - _fittedAtS >= RefitS)
        {
            Fit();
        }
    }

    /// <summary>The time of the next sample; null if it is no later than the one before.</summary>
    public double? Place(double stamp)
    {
        double onLineS = _offsetS + (_gain * stamp);
        double stepS = _gain * (stamp - _placed.Stamp);
        if (stepS <= 0)
        {
            return null;
        }

        double offS = onLineS - (_placed.TimeS + stepS);
        double timeS = Math.Abs(offS) < JumpS
            ? _placed.TimeS + stepS + Math.Clamp(offS, -LargestStretch * stepS, LargestStretch * stepS)
            : onLineS;
        if (timeS <= _placed.TimeS)
        {
            return null;
        }

        _placed = (stamp, timeS);
        return timeS;
    }

    private bool HasJumped(double stamp, double arrivalS)
    {
        if (!countsSeconds)
        {
            // A count does not show the rows that were lost in a pause.
            return arrivalS - _newest.ArrivalS > EarliestS;
        }

        double lateS = arrivalS - (_offsetS + (_gain * stamp));
        return lateS is < -EarliestS or > LatestS || stamp < _newest.Stamp - 1;
    }

    private void Fit()
    {
        _fittedAtS = _newest.ArrivalS;
        if (SpanS >= LeastSpanS)
        {
            double slope = SlopeUnderArrivals();
            _gain = countsSeconds ? Math.Clamp(slope, 1 - LargestDrift, 1 + LargestDrift) : slope;
        }
        else if (!countsSeconds && SpanS > 0)
        {
            _gain = SpanS / (_newest.Stamp - _arrivals.Peek().Stamp);
        }

        _offsetS = _arrivals.Min(one => one.ArrivalS - (_gain * one.Stamp));
    }

    // Of all lines under the arrivals, the nearest to them is the edge of their lower hull that spans their mean stamp.
    private double SlopeUnderArrivals()
    {
        List<(double Stamp, double ArrivalS)> hull = [];
        foreach (var arrival in _arrivals)
        {
            while (hull.Count > 1 && Slope(hull[^2], hull[^1]) >= Slope(hull[^1], arrival))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(arrival);
        }

        double middle = _arrivals.Average(one => one.Stamp);
        int after = Math.Max(1, hull.FindIndex(one => one.Stamp >= middle));
        return Slope(hull[after - 1], hull[after]);
    }

    private static double Slope((double Stamp, double ArrivalS) first, (double Stamp, double ArrivalS) second) =>
        (second.ArrivalS - first.ArrivalS) / (second.Stamp - first.Stamp);
}
