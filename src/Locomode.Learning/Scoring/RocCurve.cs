namespace Locomode.Learning.Scoring;

/// <summary>
/// One label against the rest, in constant memory: its probabilities are counted in bins a tenth of a unit of log
/// odds wide. Samples in one bin count as tied, which moves the area by far less than its last printed digit.
/// </summary>
internal sealed class RocCurve
{
    private const int Bins = 640;
    private const float LowestLogOdds = -47;
    private const float BinsPerUnit = 10;

    private readonly long[] _ofLabel = new long[Bins];
    private readonly long[] _ofOthers = new long[Bins];

    /// <summary>The area under the curve, from 0 to 1. Null unless the label and another both occur.</summary>
    public double? Area =>
        Points() is { Count: > 0 } points
            ? points.Zip(points.Skip(1), (a, b) => (b.FalseRate - a.FalseRate) * (a.TrueRate + b.TrueRate) / 2).Sum()
            : null;

    public void Count(float probability, bool isLabel)
    {
        float position = (MathF.Log(probability / (1 - Math.Min(probability, 1))) - LowestLogOdds) * BinsPerUnit;
        (isLabel ? _ofLabel : _ofOthers)[(int)Math.Clamp(position, 0, Bins - 1)]++;
    }

    public void Add(RocCurve other)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            _ofLabel[bin] += other._ofLabel[bin];
            _ofOthers[bin] += other._ofOthers[bin];
        }
    }

    /// <summary>
    /// From (0, 0) to (1, 1) as the threshold falls, leaving out points closer together than a distance.
    /// </summary>
    public List<(double FalseRate, double TrueRate)> Points(double leastDistance = 0)
    {
        double ofLabel = _ofLabel.Sum();
        double ofOthers = _ofOthers.Sum();
        if (ofLabel == 0 || ofOthers == 0)
        {
            return [];
        }

        List<(double FalseRate, double TrueRate)> points = [(0, 0)];
        long trues = 0;
        long falses = 0;
        for (int bin = Bins - 1; bin >= 0; bin--)
        {
            trues += _ofLabel[bin];
            falses += _ofOthers[bin];
            double distance = (falses / ofOthers) - points[^1].FalseRate + ((trues / ofLabel) - points[^1].TrueRate);
            if (distance > (bin == 0 ? 0 : leastDistance))
            {
                points.Add((falses / ofOthers, trues / ofLabel));
            }
        }

        return points;
    }
}
