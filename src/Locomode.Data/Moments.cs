namespace Locomode.Data;

/// <summary>The running mean and deviation of a channel's finite values.</summary>
internal struct Moments
{
    private double _first;
    private double _sum;
    private double _squares;

    public long Count { get; private set; }

    public readonly double Mean => _first + (_sum / Count);

    public readonly double Deviation => Math.Sqrt(Math.Max(0, (_squares - (_sum * _sum / Count)) / Count));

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
            _sum += value - _first;
            _squares += (value - _first) * (value - _first);
        }
    }
}
