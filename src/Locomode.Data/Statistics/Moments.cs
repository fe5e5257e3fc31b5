namespace Locomode.Data.Statistics;

/// <summary>The running mean, deviation and skew of a channel's finite values.</summary>
internal struct Moments
{
    private double _first;
    private double _sum;
    private double _squares;
    private double _cubes;

    public long Count { get; private set; }

    public readonly double Mean => _first + (_sum / Count);

    public readonly double Deviation => Math.Sqrt(Math.Max(0, (_squares - (_sum * _sum / Count)) / Count));

    /// <summary>The root mean square.</summary>
    public readonly double Size => double.Hypot(Mean, Deviation);

    public readonly double Skew =>
        (_cubes - (3 * _squares * _sum / Count) + (2 * Math.Pow(_sum, 3) / Count / Count))
        / Count
        / Math.Pow(Deviation, 3);

    public static Moments Of(IEnumerable<float> values)
    {
        Moments moments = default;
        foreach (float value in values)
        {
            moments.Add(value);
        }

        return moments;
    }

    public void Add(float value)
    {
        if (float.IsFinite(value))
        {
            // Summing distances from the first value keeps a large offset from swallowing the variance.
            _first = Count++ == 0 ? value : _first;
            double distance = value - _first;
            _sum += distance;
            _squares += distance * distance;
            _cubes += distance * distance * distance;
        }
    }
}
