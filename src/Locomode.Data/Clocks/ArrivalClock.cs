using Locomode.Data.Statistics;

namespace Locomode.Data.Clocks;

/// <summary>
/// Gives even times to samples that were taken evenly but stamped when they arrived, in bursts. A burst's last sample
/// has waited least, so a straight line through those is the sensor's clock. Each time depends only on the stamps so
/// far and on the first ones, which are known before any sample is handed over.
/// </summary>
internal sealed class ArrivalClock
{
    /// <summary>Enough stamps to see bursts in and to draw the first line through.</summary>
    public const int TellingRows = 64;

    // A silence this long is a gap at once. A shorter one may be a late burst, which the next few settle.
    private const double ShortestSureGapS = 0.25;
    private const int LateBursts = 3;

    // How far a step may differ from the period while the times are steered back onto the line.
    private const double Steering = 0.1;

    private readonly BurstLine _line;
    private readonly double _originS;
    private readonly double _longestWaitS;
    private readonly Queue<double> _lateS = new();
    private double _sample = -1;
    private double _lastStampS = double.NaN;
    private double _timeS;

    // How much longer the burst in hand can go on, before it is the stamps that have stopped.
    private double _burstLeftS;

    private ArrivalClock(BurstLine line, double originS, double longestWaitS)
    {
        _line = line;
        _originS = originS;
        _longestWaitS = longestWaitS;
    }

    public double PeriodS => _line.PeriodS;

    /// <summary>A clock that starts at the first of these stamps, if they come in bursts; otherwise null.</summary>
    public static ArrivalClock? For(double[] stampsS)
    {
        stampsS = [.. StampRuns.WithoutStops(stampsS)];
        if (stampsS.Length < TellingRows / 2)
        {
            return null;
        }

        double[] steps = new double[stampsS.Length - 1];
        double sumS = 0;
        for (int row = 0; row < steps.Length; row++)
        {
            sumS += steps[row] = stampsS[row + 1] - stampsS[row];
        }

        // Most clocks have no short step at all.
        if (Array.TrueForAll(steps, step => step >= 0.25 * sumS / steps.Length))
        {
            return null;
        }

        double[] pauses = [.. steps.Where(step => step > 0).Order()];
        if (pauses.Length < 3 || steps.Any(step => step < 0))
        {
            return null;
        }

        double meanS = steps.Where(step => step <= Math.Max(ShortestSureGapS, 3 * pauses[^3])).Average();
        double[] waits = [.. steps.Where(step => step > meanS)];
        if (steps.Count(step => step < 0.25 * meanS) < 0.3 * steps.Length || waits.Length < 3)
        {
            return null;
        }

        double longestWaitS = Math.Max(ShortestSureGapS, 3 * Quantile.Of(waits, 0.5));
        var line = new BurstLine();
        double? firstS = null;
        for (int row = 0; row < steps.Length; row++)
        {
            if (steps[row] > 0.5 * meanS)
            {
                line.Add(row, stampsS[row] - stampsS[0]);
                firstS ??= stampsS[row] - stampsS[0] - (row * meanS);
            }

            if (steps[row] > longestWaitS)
            {
                line.Break();
            }
        }

        line.Restart(0, firstS ?? 0);
        return line.PeriodS > 0 ? new ArrivalClock(line, stampsS[0], longestWaitS) : null;
    }

    /// <param name="stampS">When the next sample arrived.</param>
    /// <param name="samples">How far a packet counter has moved, where there is one.</param>
    public double Next(double stampS, int samples = 1)
    {
        stampS -= _originS;
        double stepS = stampS - _lastStampS;
        bool hadStopped = _burstLeftS < 0;
        _burstLeftS = stepS == 0 ? _burstLeftS - PeriodS : _longestWaitS + Math.Max(0, stampS - _timeS);
        if (_burstLeftS < 0)
        {
            return Math.Round(_originS + _timeS, 6);
        }

        double lost = samples - 1 + (stepS > 0.5 * PeriodS && !hadStopped ? EndBurst() : 0);
        _sample += samples;
        if (hadStopped || stepS < -_longestWaitS || stepS - (lost * PeriodS) > _longestWaitS)
        {
            // Nothing says how many samples this burst holds, so it is taken to be one of the usual length.
            _lateS.Clear();
            _timeS = stampS - _line.UsualLeadS;
            _line.Restart(_sample, _timeS);
        }
        else if (double.IsNaN(stepS))
        {
            _timeS = _line.At(_sample);
        }
        else
        {
            _timeS += (1 + lost) * PeriodS;
            double offS = _line.At(_sample) - _timeS;
            double reach = offS < -_longestWaitS / 4 ? 5 * Steering : Steering;
            _timeS += Math.Clamp(offS / 16, -reach * PeriodS, reach * PeriodS);
        }

        _lastStampS = stampS;
        return Math.Round(_originS + _timeS, 6);
    }

    // Takes the sample before this one as the end of a burst. Returns how many samples that shows to be lost.
    private double EndBurst()
    {
        double lateS = _lastStampS - _line.At(_sample);
        if (_line.IsGuessed || lateS < Math.Max(1.5 * PeriodS, _line.ScatterS))
        {
            _lateS.Clear();
            _line.Add(_sample, _lastStampS);
            return 0;
        }

        // A late burst is made up for by the next. Samples that are lost leave every burst late.
        _lateS.Enqueue(lateS);
        if (_lateS.Count < LateBursts)
        {
            return 0;
        }

        double lost = Math.Round(_lateS.Min() / PeriodS);
        _lateS.Clear();
        _sample += lost;
        _line.Restart(_sample, _line.At(_sample));
        return lost;
    }
}
