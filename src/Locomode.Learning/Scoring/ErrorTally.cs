namespace Locomode.Learning.Scoring;

/// <summary>The sums behind the scores of a number, and a few of its points to draw.</summary>
internal sealed class ErrorTally
{
    public const int StrideBins = 20;

    private const int MostPoints = 3000;

    private readonly double[] _binSquares = new double[StrideBins];
    private readonly long[] _binSamples = new long[StrideBins];
    private double _squares;
    private double _distances;
    private double _truthMean;
    private double _truthSquares;
    private double _baselineSquares;
    private double _bandWidths;
    private Hits _covered;
    private int _pointEvery = 1;

    public long Samples { get; private set; }

    public double? Rmse => Samples > 0 ? Math.Sqrt(_squares / Samples) : null;

    public double? Mae => Samples > 0 ? _distances / Samples : null;

    /// <summary>The percentage of samples whose band held the truth; null for a model with no bands.</summary>
    public double? Coverage => _covered.Percent;

    /// <summary>The mean distance from a band's low end to its high one.</summary>
    public double? BandWidth => _covered.All > 0 ? _bandWidths / _covered.All : null;

    /// <summary>The error of the naive answer, which a model is of no use unless it beats.</summary>
    public double? BaselineRmse => Samples > 0 ? Math.Sqrt(_baselineSquares / Samples) : null;

    public bool LosesToBaseline => Rmse >= BaselineRmse;

    /// <summary>The share of the truth's variance that is explained; null if the truth never changes.</summary>
    public double? R2 =>
        _truthSquares > 1e-12 * Samples * _truthMean * _truthMean ? 1 - (_squares / _truthSquares) : null;

    /// <summary>Evenly spaced among the samples.</summary>
    public List<(float Truth, float Estimate)> Points { get; private set; } = [];

    /// <summary>For each twentieth of the stride; NaN where there is no sample.</summary>
    public IEnumerable<double> RmseOverStride =>
        _binSquares.Zip(_binSamples, (squares, samples) => Math.Sqrt(squares / samples));

    /// <param name="truth">The true value.</param>
    /// <param name="error">The estimate less the truth.</param>
    /// <param name="cycle">Where in the stride it is; NaN if that is not known.</param>
    public void Count(double truth, double error, double cycle)
    {
        if (Samples % _pointEvery == 0)
        {
            Points.Add(((float)truth, (float)(truth + error)));
            Thin();
        }

        Join(1, truth, 0);
        _squares += error * error;
        _distances += Math.Abs(error);
        if (!double.IsNaN(cycle))
        {
            int bin = Math.Clamp((int)(cycle * StrideBins), 0, StrideBins - 1);
            _binSquares[bin] += error * error;
            _binSamples[bin]++;
        }
    }

    /// <summary>Goes with each <see cref="Count"/> of a target.</summary>
    public void CountBaseline(double error) => _baselineSquares += error * error;

    public void CountBand(double truth, double low, double high)
    {
        _covered += Hits.One(truth >= low && truth <= high);
        _bandWidths += high - low;
    }

    public void Add(ErrorTally other)
    {
        _baselineSquares += other._baselineSquares;
        _bandWidths += other._bandWidths;
        _covered += other._covered;
        int every = Math.Max(_pointEvery, other._pointEvery);
        Points = [.. PointsAt(every), .. other.PointsAt(every)];
        _pointEvery = every;
        Thin();
        Join(other.Samples, other._truthMean, other._truthSquares);
        _squares += other._squares;
        _distances += other._distances;
        for (int bin = 0; bin < StrideBins; bin++)
        {
            _binSquares[bin] += other._binSquares[bin];
            _binSamples[bin] += other._binSamples[bin];
        }
    }

    // Chan et al.'s (1979) update, which a large mean does not upset.
    private void Join(long samples, double mean, double squares)
    {
        if (samples > 0)
        {
            double shift = mean - _truthMean;
            double share = (double)samples / (Samples + samples);
            _truthSquares += squares + (shift * shift * Samples * share);
            _truthMean += shift * share;
            Samples += samples;
        }
    }

    private IEnumerable<(float, float)> PointsAt(int every) => Points.Where((_, at) => at % (every / _pointEvery) == 0);

    private void Thin()
    {
        while (Points.Count > MostPoints)
        {
            Points = [.. PointsAt(2 * _pointEvery)];
            _pointEvery *= 2;
        }
    }
}
