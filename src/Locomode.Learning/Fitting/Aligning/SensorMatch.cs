using System.Numerics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>
/// One account of how a wearer's sensor stands for a training sensor: its channels are negated, it is turned, and its
/// readings are multiplied, in that order.
/// </summary>
/// <param name="Worn">The wearer's sensor.</param>
/// <param name="Trained">The training sensor.</param>
/// <param name="Negated">The worn sensor's channels that have the opposite sign.</param>
/// <param name="Turn">From the worn sensor's axes to the trained sensor's.</param>
/// <param name="Factors">One for each reading.</param>
/// <param name="Misfit">How far the shapes are apart afterwards: about 0.7 a reading for a usual person.</param>
internal sealed record SensorMatch(
    Sensor Worn,
    Sensor Trained,
    int[] Negated,
    Matrix4x4 Turn,
    UnitFactor[] Factors,
    double Misfit
)
{
    // What each change must gain in misfit, which is a logarithm: 0.7 is half the distance.
    private const double ChangeCost = 0.7;
    private const double FurtherSignCost = 0.25;
    private const double MoveCost = 0.45;

    // A turn this near to a quarter or half turn is taken to be one.
    private const double SquareWithinDeg = 12;

    // Every choice of signs is tried for so many channels: 32 choices, at each point of the stride.
    private const int MostFreeSigns = 5;

    /// <summary>The best turn, even if it is no more than people differ by and so is not made.</summary>
    public Matrix4x4 ExactTurn { get; init; }

    public bool IsMoved => !ReferenceEquals(Worn, Trained);

    public bool Changes => IsMoved || Negated.Length > 0 || !Turn.IsIdentity || Factors.Any(one => one.Factor != 1);

    /// <summary>The misfit, and the price of each change that it took to get there.</summary>
    public double Cost =>
        Misfit
        + (IsMoved ? MoveCost : 0)
        + (Negated.Length > 0 ? ChangeCost + (FurtherSignCost * (Negated.Length - 1)) : 0)
        + (Turn.IsIdentity ? 0 : ChangeCost)
        + (Factors.Any(one => one.Factor != 1) ? ChangeCost : 0);

    /// <summary>The cheapest account, with the wearer's stride taken from a later point.</summary>
    public static SensorMatch Best(
        Sensor worn,
        UsualSensor usual,
        ReadingShape[] shapes,
        UnitFactor[] factors,
        int shift
    )
    {
        var products = usual.Products(shapes, shift);
        return SignChoices(worn).Select(With).MinBy(match => match.Cost)!;

        SensorMatch With(int[] negated)
        {
            var (exact, misfits) = usual.Fit([
                .. products.Select((one, at) => Signs(worn.Readings[at], negated) * one),
            ]);
            var square = Turns.NearestSquare(exact);
            var turn =
                Turns.Degrees(exact) <= usual.ToleranceDeg ? Matrix4x4.Identity
                : Turns.DegreesBetween(exact, square) <= SquareWithinDeg ? square
                : exact;
            double misfit = misfits.Zip(usual.Misfits, (own, theirs) => Math.Log(1 + (own / theirs))).Sum();
            return new SensorMatch(worn, usual.Sensor, negated, turn, factors, misfit) { ExactTurn = exact };
        }
    }

    /// <summary>The same with a slight turn made after all.</summary>
    public SensorMatch Exactly() =>
        Turn.IsIdentity && Turns.Degrees(ExactTurn) > SquareWithinDeg ? this with { Turn = ExactTurn } : this;

    /// <summary>For each of the trained sensor's channels, the worn sensor's channels that make it up.</summary>
    public IEnumerable<(int Output, int[] Inputs, float[] Weights)> Rows()
    {
        foreach (var (at, trained) in Trained.Readings.Index())
        {
            var worn = Worn.Readings[at];
            var map = Signs(worn, Negated) * Turn * (float)Factors[at].Factor;
            foreach (var (output, axis) in trained.Channels.Zip(trained.Axes))
            {
                yield return (output, worn.Channels, [.. worn.Axes.Select(from => map[from, axis])]);
            }
        }
    }

    private static Matrix4x4 Signs(Reading reading, int[] negated)
    {
        var signs = Matrix4x4.Identity;
        foreach (var (channel, axis) in reading.Channels.Zip(reading.Axes))
        {
            signs[axis, axis] = negated.Contains(channel) ? -1 : 1;
        }

        return signs;
    }

    // A sensor that lacks axes shows a half turn only as signs, so any of them may have changed. In a whole IMU it is
    // one channel, one reading, or one axis of all of them.
    private static IEnumerable<int[]> SignChoices(Sensor sensor)
    {
        int[] channels = sensor.Channels;
        if (sensor.Readings.Any(reading => reading.Quantity is Quantity.Quaternion or Quantity.Emg))
        {
            return [[]];
        }

        if (channels.Length <= MostFreeSigns)
        {
            return Enumerable
                .Range(0, 1 << channels.Length)
                .Select(bits => channels.Where((_, at) => (bits >> at) % 2 == 1).ToArray());
        }

        var byAxis = sensor
            .Readings.SelectMany(one => one.Channels.Zip(one.Axes))
            .GroupBy(one => one.Second, one => one.First);
        return
        [
            [],
            .. channels.Select(channel => new[] { channel }),
            .. sensor.Readings.Select(reading => reading.Channels),
            .. byAxis.Select(axis => axis.ToArray()),
        ];
    }
}
