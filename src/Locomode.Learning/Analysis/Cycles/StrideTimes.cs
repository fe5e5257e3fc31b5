using Locomode.Data.Statistics;
using Locomode.Learning.Numerics;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>Finds where one person's signals repeat, and after how long, by their autocorrelation.</summary>
internal static class StrideTimes
{
    // From a run to a very slow walk.
    public const double ShortestS = 0.56;
    public const double LongestS = 3.6;

    // The correlation is taken over the lag itself, but over no less than this, in which chance would match anything.
    private const double LeastComparedS = 1.5;

    // Under this correlation, more of the movement is chance than repeats.
    private const double LeastRepeat = 0.5;

    // Two strides repeat about as well as one, so the shortest time that comes near the best is taken.
    private const double NearBest = 0.8;

    // The time is measured about twice a second, and smoothed over a few strides either way.
    private const int Hop = 12;
    private const int SmoothingHops = 5;

    // A time this far from the person's usual one is a step or two strides, unless it lasts some 15 s.
    private const double FurthestTimes = 1.6;
    private const int LastingHops = 30;

    // Of the person's deviation. Below it they are at rest, and what repeats is a tremor or the sensor's hum.
    private const double LeastMovement = 0.15;

    // A wild value is held to this many deviations, so that it cannot outweigh a stride.
    private const double MostDeviations = 6;

    /// <summary>Sets the swings, the periods and a first guess at the walking. False if nothing repeats.</summary>
    public static bool Find(Stretch[] person)
    {
        SetSwings(person, (_, _) => LongestS * Stretch.RateHz);
        double[][] measured = Array.ConvertAll(person, Measure);
        if (Quantile.Median(measured.SelectMany(own => own).Where(double.IsFinite)) is not double usual)
        {
            return false;
        }

        foreach (var (stretch, periods) in person.Zip(measured))
        {
            Smooth(stretch, periods, usual);
        }

        SetSwings(person, (stretch, tick) => stretch.Periods[tick]);
        return true;
    }

    private static void SetSwings(Stretch[] person, Func<Stretch, int, double> windowAt)
    {
        foreach (var stretch in person)
        {
            stretch.Swings = Array.ConvertAll(stretch.Values, values =>
            {
                var mean = new MovingMean(values.Length, tick => values[tick] - values[0]);
                return values
                    .Select((value, tick) => value - values[0] - mean.Around(tick, windowAt(stretch, tick)))
                    .ToArray();
            });
        }

        for (int channel = 0; channel < person[0].Swings.Length; channel++)
        {
            double[][] swings = Array.ConvertAll(person, stretch => stretch.Swings[channel]);
            double scale = ScaleOf([.. swings.SelectMany(own => own)]);
            foreach (double[] own in swings)
            {
                for (int tick = 0; tick < own.Length; tick++)
                {
                    own[tick] = Math.Clamp(scale * own[tick], -MostDeviations, MostDeviations);
                }
            }
        }
    }

    // By the livelier seconds, so that neither long rest nor a few wild values decide it.
    private static double ScaleOf(double[] swings)
    {
        const double lively = 0.9;
        var sizes = swings.Chunk((int)(LeastComparedS * Stretch.RateHz)).Select(some => some.Average(one => one * one));
        double square = Quantile.Of(sizes, lively);
        return square > 0 ? 1 / Math.Sqrt(square) : 0;
    }

    // The period at every hop, in ticks; NaN where nothing repeats.
    private static double[] Measure(Stretch stretch)
    {
        int hops = 1 + (stretch.Ticks / Hop);
        int shortest = (int)(ShortestS * Stretch.RateHz);
        int longest = Math.Min((int)(LongestS * Stretch.RateHz), 2 * stretch.Ticks / 3);
        double[] squares = Products(stretch, 0);
        double[][] repeats = [.. Enumerable.Range(0, hops).Select(_ => new double[longest + 1])];
        for (int lag = shortest - 1; lag <= longest; lag++)
        {
            double[] products = Products(stretch, lag);
            var product = new MovingMean(products.Length, tick => products[tick]);
            var square = new MovingMean(products.Length, tick => (squares[tick] + squares[tick + lag]) / 2);
            double length = Math.Max(lag, LeastComparedS * Stretch.RateHz);
            for (int hop = 0; hop < hops; hop++)
            {
                double place = (hop * Hop) - (lag / 2.0);
                double size = square.Around(place, length);
                repeats[hop][lag] = size > LeastMovement * LeastMovement ? product.Around(place, length) / size : 0;
            }
        }

        return Array.ConvertAll(repeats, byLag => FirstPeak(byLag, shortest));
    }

    // The mean over the channels, of each tick times the one so much later.
    private static double[] Products(Stretch stretch, int lag)
    {
        double[] products = new double[stretch.Ticks - lag];
        foreach (double[] swing in stretch.Swings)
        {
            for (int tick = 0; tick < products.Length; tick++)
            {
                products[tick] += swing[tick] * swing[tick + lag] / stretch.Swings.Length;
            }
        }

        return products;
    }

    private static double FirstPeak(double[] repeats, int shortest)
    {
        int[] peaks =
        [
            .. Enumerable
                .Range(shortest, Math.Max(0, repeats.Length - 1 - shortest))
                .Where(lag => repeats[lag] > repeats[lag - 1] && repeats[lag] >= repeats[lag + 1]),
        ];
        double best = peaks.Select(lag => repeats[lag]).DefaultIfEmpty().Max();
        if (best < LeastRepeat)
        {
            return double.NaN;
        }

        int peak = peaks.First(lag => repeats[lag] >= NearBest * best);
        return peak + Parabola.Top(repeats[peak - 1], repeats[peak], repeats[peak + 1]);
    }

    private static void Smooth(Stretch stretch, double[] measured, double usual)
    {
        double[] plausible = [.. measured.Select((period, hop) => IsPlausible(period, hop) ? period : double.NaN)];
        double[] smooth =
        [
            .. plausible.Select((_, hop) => Quantile.Median(Near(plausible, hop, SmoothingHops)) ?? usual),
        ];

        // A trial of under two strides cannot repeat, and is judged only by its likeness to the others.
        bool isBrief = stretch.Ticks < 2 * usual;
        for (int tick = 0; tick < stretch.Ticks; tick++)
        {
            int hop = Math.Min((tick + (Hop / 2)) / Hop, smooth.Length - 1);
            stretch.Periods[tick] = smooth[hop];
            stretch.Phases[tick] = tick == 0 ? 0 : stretch.Phases[tick - 1] + (1 / smooth[hop]);
            stretch.IsWalking[tick] = isBrief || Near(measured, hop, SmoothingHops).Any();
        }

        bool IsPlausible(double period, int hop) =>
            IsNear(period, usual) || Near(measured, hop, LastingHops).Count(one => IsNear(period, one)) > LastingHops;
    }

    private static bool IsNear(double period, double other) =>
        period / other is > 1 / FurthestTimes and < FurthestTimes;

    private static IEnumerable<double> Near(double[] values, int hop, int reach) =>
        values[Math.Max(0, hop - reach)..Math.Min(values.Length, hop + reach + 1)].Where(double.IsFinite);
}
