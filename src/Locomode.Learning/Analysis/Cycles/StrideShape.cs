using System.Numerics;
using Locomode.Learning.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>A stride as a Fourier series of each channel, by which each walk's phase is set.</summary>
/// <param name="Means">[term], where a term is one harmonic of one channel.</param>
/// <param name="Weights">[term]: how far each is trusted.</param>
internal sealed record StrideShape(Complex[] Means, double[] Weights)
{
    /// <summary>Higher ones are the jolt of a step, which differs with the shoe and the ground.</summary>
    public const int Harmonics = 4;

    // In a channel's variance. It keeps one channel from being trusted alone because the phase was set by it.
    private const double LeastVariance = 0.03;

    // Shifts of the phase are tried in these steps of a stride, and then refined.
    private const int Shifts = 24;

    /// <summary>
    /// What all channels share at the stride's own frequency: the first principal component of that harmonic. It
    /// needs no phase, since a shift turns every channel's harmonic alike.
    /// </summary>
    public static StrideShape CommonSwing(Complex[][][] people)
    {
        int channels = people[0][0].Length / Harmonics;
        var products = Matrix<Complex>.Build.Dense(channels, channels, (one, other) =>
            MeanOverPeople(people, terms => terms[one * Harmonics] * Complex.Conjugate(terms[other * Harmonics]))
        );
        var component = products.Evd(Symmetricity.Hermitian).EigenVectors.Column(channels - 1);
        var all = Enumerable.Range(0, channels * Harmonics);
        return new StrideShape(
            [.. all.Select(term => term % Harmonics == 0 ? component[term / Harmonics] : 0)],
            [.. all.Select(_ => 1.0)]
        );
    }

    /// <summary>The mean of strides that are in step. A term counts for less the more that they differ in it.</summary>
    public static StrideShape MeanOf(Complex[][][] people)
    {
        Complex[] means = [.. people[0][0].Select((_, term) => MeanOverPeople(people, terms => terms[term]))];
        return new StrideShape(means, [.. means.Select((mean, term) => 1 / (LeastVariance + Variance(mean, term)))]);

        double Variance(Complex mean, int term) => MeanOverPeople(people, terms => Square(terms[term] - mean)).Real;
    }

    /// <summary>The terms of the walking in a stretch, once for each stride.</summary>
    public static IEnumerable<Complex[]> StridesOf(Stretch stretch)
    {
        foreach (var (start, end) in stretch.Bouts())
        {
            int strides = (int)(stretch.Phases[end - 1] - stretch.Phases[start]);
            for (int stride = 0, tick = start; stride < strides; stride++)
            {
                int first = tick;
                var terms = new Complex[stretch.Swings.Length * Harmonics];
                for (; stretch.Phases[tick] < stretch.Phases[start] + stride + 1 && tick < end - 1; tick++)
                {
                    Add(terms, stretch, tick);
                }

                yield return Array.ConvertAll(terms, term => term / Math.Max(1, tick - first));
            }
        }
    }

    /// <summary>Shifts the phase at each tick to where the two strides around it are most like this one.</summary>
    public void Follow(Stretch stretch)
    {
        Complex[][] matches = [.. Enumerable.Range(0, Harmonics).Select(harmonic => Match(stretch, harmonic))];
        double[] scores = new double[Shifts];
        Complex[] turns = [.. scores.Select((_, shift) => Turn(-(double)shift / Shifts))];
        double shifted = 0;
        for (int tick = 0; tick < stretch.Ticks; tick++)
        {
            int best = 0;
            for (int shift = 0; shift < Shifts; shift++)
            {
                scores[shift] = 0;
                for (int harmonic = 0; harmonic < Harmonics; harmonic++)
                {
                    scores[shift] += (matches[harmonic][tick] * turns[(harmonic + 1) * shift % Shifts]).Real;
                }

                best = scores[shift] > scores[best] ? shift : best;
            }

            double top =
                best + Parabola.Top(scores[(best + Shifts - 1) % Shifts], scores[best], scores[(best + 1) % Shifts]);
            shifted += Math.IEEERemainder((top / Shifts) - shifted, 1);
            stretch.Phases[tick] += shifted;
        }
    }

    /// <summary>Of the stride around each tick: its correlation with this one, and its size over this one's.</summary>
    public (double Likeness, double Size)[] Compare(Stretch stretch)
    {
        double[] products = new double[stretch.Ticks];
        double[] squares = new double[stretch.Ticks];
        double usual = 0;
        foreach (var (channel, swing) in stretch.Swings.Index())
        {
            // A channel counts by the share of it that goes with the stride.
            double explained = 2 * Means.Skip(channel * Harmonics).Take(Harmonics).Sum(Square);
            usual += explained * explained;
            for (int tick = 0; tick < swing.Length; tick++)
            {
                products[tick] += explained * swing[tick] * At(channel, stretch.Phases[tick]);
                squares[tick] += explained * swing[tick] * swing[tick];
            }
        }

        var product = new MovingMean(stretch.Ticks, tick => products[tick]);
        var square = new MovingMean(stretch.Ticks, tick => squares[tick]);
        return
        [
            .. stretch.Periods.Select(
                (period, tick) =>
                    (
                        product.Around(tick, period) / Math.Sqrt(usual * square.Around(tick, period)),
                        Math.Sqrt(square.Around(tick, period) / usual)
                    )
            ),
        ];
    }

    public double At(int channel, double phase)
    {
        var step = Turn(phase);
        var turn = Complex.One;
        double value = 0;
        for (int harmonic = 0; harmonic < Harmonics; harmonic++)
        {
            turn *= step;
            value += 2 * (Means[(channel * Harmonics) + harmonic] * turn).Real;
        }

        return value;
    }

    private static void Add(Complex[] terms, Stretch stretch, int tick)
    {
        var step = Turn(-stretch.Phases[tick]);
        var turn = Complex.One;
        for (int harmonic = 0; harmonic < Harmonics; harmonic++)
        {
            turn *= step;
            for (int channel = 0; channel < stretch.Swings.Length; channel++)
            {
                terms[(channel * Harmonics) + harmonic] += stretch.Swings[channel][tick] * turn;
            }
        }
    }

    // One harmonic of the signals times this shape's, as a mean over exactly a stride, which no other leaks into.
    private Complex[] Match(Stretch stretch, int harmonic)
    {
        var matches = new Complex[stretch.Ticks];
        foreach (var (channel, swing) in stretch.Swings.Index())
        {
            int term = (channel * Harmonics) + harmonic;

            // A harmonic's pull on the phase grows with its square. Left so, the jolts would outweigh the swing, and
            // those come elsewhere in the swing on stairs.
            var filter = Weights[term] * Complex.Conjugate(Means[term]) / Math.Pow(harmonic + 1, 2);
            for (int tick = 0; tick < matches.Length; tick++)
            {
                matches[tick] += filter * swing[tick];
            }
        }

        for (int tick = 0; tick < matches.Length; tick++)
        {
            matches[tick] *= Turn(-(harmonic + 1) * stretch.Phases[tick]);
        }

        return OverStride(OverStride(matches));

        Complex[] OverStride(Complex[] values)
        {
            var real = new MovingMean(values.Length, tick => values[tick].Real);
            var imaginary = new MovingMean(values.Length, tick => values[tick].Imaginary);
            return
            [
                .. stretch.Periods.Select(
                    (period, tick) => new Complex(real.Around(tick, period), imaginary.Around(tick, period))
                ),
            ];
        }
    }

    private static Complex MeanOverPeople(Complex[][][] people, Func<Complex[], Complex> of) =>
        people.Aggregate(Complex.Zero, (all, own) =>
            all + (own.Aggregate(Complex.Zero, (sum, one) => sum + of(one)) / own.Length)
        ) / people.Length;

    public static Complex Turn(double strides) => Complex.FromPolarCoordinates(1, Math.Tau * strides);

    private static double Square(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
