using Locomode.Data.Statistics;

namespace Locomode.Live.Monitoring.Bluetooth;

/// <summary>Spreads the samples of a Movesense's packets, which have a stamp only for their first.</summary>
internal sealed class PacketTimes
{
    private const double UsualSampleMs = 1000.0 / 104;
    private const int StepsKept = 9;

    // The usual rate has a head start, or a packet lost among the first few would decide.
    private readonly Queue<double> _stepsMs = new(Enumerable.Repeat(UsualSampleMs, StepsKept / 2));
    private (long StampMs, int Samples)? _last;

    /// <param name="stampMs">The sensor's clock.</param>
    /// <param name="samples">Each one's values.</param>
    public List<(double Stamp, float[] Values)> Spread(long stampMs, float[][] samples)
    {
        if (_last is var (lastMs, count) && stampMs - lastMs is > 0 and < 1000)
        {
            _stepsMs.Enqueue((double)(stampMs - lastMs) / count);
        }

        if (_stepsMs.Count > StepsKept)
        {
            _stepsMs.Dequeue();
        }

        // The median, so that a lost packet does not spread the next one's samples.
        double sampleMs = Quantile.Median(_stepsMs) ?? UsualSampleMs;
        _last = (stampMs, samples.Length);
        return [.. samples.Select((values, index) => ((stampMs + (index * sampleMs)) / 1000, values))];
    }

    public void Interrupt() => _last = null;
}
