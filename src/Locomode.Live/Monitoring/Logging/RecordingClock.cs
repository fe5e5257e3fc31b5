using System.Diagnostics;

namespace Locomode.Live.Monitoring.Logging;

/// <summary>Seconds since a recording's first row, which go on when a restarted board's stamps do not.</summary>
internal sealed class RecordingClock
{
    // A smaller step back is a row that was overtaken on its way.
    private const double ReorderedS = 0.25;
    private const double LeastStepS = 0.001;

    private double _originS = double.NaN;
    private double _earlierOriginS = double.NaN;
    private long _lastRowAt;

    public double Seconds { get; private set; }

    /// <summary>When the stamps last began again.</summary>
    public double? RestartS { get; private set; }

    public double Next(double stampS)
    {
        _originS = double.IsNaN(_originS) ? stampS : _originS;
        if (Math.Abs(stampS - _earlierOriginS - Seconds) < ReorderedS)
        {
            // It was one damaged stamp, and no restart.
            _originS = _earlierOriginS;
            RestartS = null;
        }

        _earlierOriginS = double.NaN;
        if (stampS - _originS < Math.Max(0, Seconds - ReorderedS))
        {
            // Only this computer's clock knows how long the board was away.
            RestartS = Seconds;
            _earlierOriginS = _originS;
            _originS = stampS - Seconds - Math.Max(LeastStepS, Stopwatch.GetElapsedTime(_lastRowAt).TotalSeconds);
        }

        _lastRowAt = Stopwatch.GetTimestamp();
        return Seconds = Math.Round(stampS - _originS, 6);
    }
}
