using System.Numerics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>
/// Finds how a wearer's sensors differ from the training people's. Their mean stride is laid over the usual one from
/// each of its points in turn. There, every sensor is given the place, signs and turn that fit best, and each change is
/// charged for. All sensors share the point, so a clear one, such as an encoder, settles an unclear one.
/// </summary>
internal sealed class MountingSearch
{
    // With more sensors of one kind than this, they are an array of cells that is plugged in as a whole.
    private const int MostExchangeable = 8;

    // To fit as it is worn, each reading must correlate this well with the usual one, and no axis that moves enough for
    // its sign to show may go against it.
    private const double LeastAgreement = 0.72;
    private const double LeastAxisAgreement = -0.015;

    // Two alike may be a pair of joints; from this many on they are cells, whose size is judged together.
    private const int LeastCells = 3;

    // One cell may well bear a tenth of its usual load, but hardly this many times less or more.
    private const double FarOffTimes = 20;

    private readonly UsualSensor[] _usual;

    public MountingSearch(UsualWalk walk, IReadOnlyList<string> channels)
    {
        Sensors = Sensor.Find(channels);
        MeanStride[] people =
        [
            .. walk
                .Strides.Values.Chunk(UsualWalk.Points * channels.Count)
                .Select((points, at) => new MeanStride(points, [.. walk.Deviations.Row(at)], walk.StridesS[at])),
        ];
        _usual = [.. Sensors.Select(sensor => new UsualSensor(sensor, people))];
    }

    public Sensor[] Sensors { get; }

    /// <summary>The best account from each point of the stride, cheapest first.</summary>
    public Mounting[] Accounts(MeanStride wearer)
    {
        var pairings = _usual
            .Select(usual =>
                Sensors.Select(worn => MayStandFor(worn, usual.Sensor) ? Pair(wearer, worn, usual) : null).ToArray()
            )
            .ToArray();
        return
        [
            .. Enumerable
                .Range(0, UsualWalk.Points)
                .Select(shift => Assign([.. pairings.Select(row => row.Select(pair => pair?.Invoke(shift)).ToArray())]))
                .OrderBy(mounting => mounting.Cost),
        ];
    }

    /// <summary>Whether a stride is like the usual one as it is, which is far quicker than the search.</summary>
    public bool FitsAsWorn(MeanStride stride)
    {
        var shapes = Array.ConvertAll(_usual, usual => usual.ShapesOf(stride, usual.Sensor));
        return Enumerable
            .Range(0, UsualWalk.Points)
            .Any(shift => _usual.Zip(shapes).All(pair => pair.First.Products(pair.Second, shift).All(Agrees)));

        static bool Agrees(Matrix4x4 products) =>
            Turns.Agreement(products, Matrix4x4.Identity) > LeastAgreement
            && Math.Min(products.M11, Math.Min(products.M22, products.M33)) > LeastAxisAgreement;
    }

    private bool MayStandFor(Sensor worn, Sensor trained) =>
        worn == trained
        || (
            worn.IsLike(trained)
            && worn.Readings[0].Quantity is not (Quantity.Emg or Quantity.Quaternion)
            && Sensors.Count(worn.IsLike) <= MostExchangeable
        );

    private Func<int, SensorMatch> Pair(MeanStride wearer, Sensor worn, UsualSensor usual)
    {
        var shapes = usual.ShapesOf(wearer, worn);
        var factors =
            worn.IsImu || Sensors.Count(worn.IsLike) < LeastCells
                ? Factors(shapes, usual)
                : SharedFactors(wearer, worn);
        return shift => SensorMatch.Best(worn, usual, shapes, factors, shift);
    }

    private static UnitFactor[] Factors(ReadingShape[] shapes, UsualSensor usual)
    {
        var factors = new UnitFactor[shapes.Length];
        for (int at = 0; at < factors.Length; at++)
        {
            bool suspect = factors.Take(at).Any(earlier => earlier.Factor != 1);
            var quantity = usual.Sensor.Readings[at].Quantity;
            factors[at] = UnitFactors.Find(quantity, usual.HasGravity[at], shapes[at].Size, usual.Sizes[at], suspect);
        }

        return factors;
    }

    // One cell or joint may hardly be used by this wearer, so among many alike it is their summed size that tells the
    // units. Only one that is far off even then has units of its own.
    private UnitFactor[] SharedFactors(MeanStride wearer, Sensor worn)
    {
        UsualSensor[] alike = [.. _usual.Where(usual => usual.Sensor.IsLike(worn))];
        var own = alike.Single(usual => usual.Sensor == worn);
        return [.. worn.Readings.Select(Factor)];

        UnitFactor Factor(Reading reading, int at)
        {
            double SizeOf(UsualSensor usual) => usual.ShapesOf(wearer, usual.Sensor)[at].Size;
            double Ratio(UsualSensor usual) => SizeOf(usual) / usual.Sizes[at].Average();
            double typical = Data.Statistics.Quantile.Of(alike.Select(Ratio).Where(double.IsFinite), 0.5);
            if (Ratio(own) / typical is > FarOffTimes or < 1 / FarOffTimes)
            {
                return UnitFactors.Find(reading.Quantity, false, SizeOf(own), own.Sizes[at], false);
            }

            double[] sums = [.. own.Sizes[at].Select((_, person) => alike.Sum(usual => usual.Sizes[at][person]))];
            return UnitFactors.Find(reading.Quantity, false, typical * sums.Average(), sums, false);
        }
    }

    // [trained, worn]. Two sensors are exchanged for as long as that helps.
    private static Mounting Assign(SensorMatch?[][] matches)
    {
        int[] holders = [.. Enumerable.Range(0, matches.Length)];
        var pairs = holders
            .SelectMany(one => Enumerable.Range(0, one).Select(other => (One: one, Other: other)))
            .ToList();
        while (pairs.Count > 0 && pairs.MaxBy(Gain) is var best && Gain(best) > 1e-9)
        {
            (holders[best.One], holders[best.Other]) = (holders[best.Other], holders[best.One]);
        }

        return new Mounting([.. holders.Select((worn, trained) => matches[trained][worn]!)]);

        double Gain((int One, int Other) pair) =>
            Cost(pair.One, pair.One)
            + Cost(pair.Other, pair.Other)
            - Cost(pair.One, pair.Other)
            - Cost(pair.Other, pair.One);

        double Cost(int trained, int holder) => matches[trained][holders[holder]]?.Cost ?? double.PositiveInfinity;
    }
}
