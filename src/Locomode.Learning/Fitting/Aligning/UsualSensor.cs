using System.Numerics;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>How one sensor reads over a stride on the training people, and how far they differ in that.</summary>
internal sealed class UsualSensor
{
    // The least misfit that is expected of a new person. Gravity is alike for all, and most of an accelerometer's
    // shape.
    private const double LeastMisfit = 0.12;
    private const double LeastMisfitWithGravity = 0.04;

    // A strap sits this differently from one person to the next, which the model has been trained to bear.
    private const double LeastToleranceDeg = 25;
    private const double MostToleranceDeg = 40;

    // Between those, a new person may be half as far again as the furthest in training, leaving out any whose own
    // sensor was turned.
    private const double ToleranceTimes = 1.5;
    private const double TurnedDeg = 60;

    public UsualSensor(Sensor sensor, MeanStride[] people)
    {
        Sensor = sensor;
        HasGravity =
        [
            .. sensor.Readings.Select(reading =>
                people.Count(one => ReadingShape.HasGravity(one, reading)) > people.Length / 2
            ),
        ];
        ReadingShape[][] shapes = [.. people.Select(one => ShapesOf(one, sensor))];
        Shapes = [.. sensor.Readings.Select((_, reading) => Median([.. shapes.Select(own => own[reading].Points)]))];
        Sizes = [.. sensor.Readings.Select((_, reading) => shapes.Select(own => own[reading].Size).ToArray())];
        double[] least = [.. HasGravity.Select(gravity => gravity ? LeastMisfitWithGravity : LeastMisfit)];
        Misfits = least;
        var fits = shapes.Select(own => Fit(Products(own, 0))).ToList();
        Misfits =
        [
            .. least.Select((floor, at) => Math.Max(floor, Quantile.Of(fits.Select(fit => fit.Misfits[at]), 0.5))),
        ];
        double furthestDeg = fits.Select(fit => Turns.Degrees(fit.Turn))
            .Where(angle => angle < TurnedDeg)
            .DefaultIfEmpty()
            .Max();
        ToleranceDeg = Math.Clamp(ToleranceTimes * furthestDeg, LeastToleranceDeg, MostToleranceDeg);
    }

    public Sensor Sensor { get; }

    /// <summary>For each reading, as are the arrays below.</summary>
    public bool[] HasGravity { get; }

    /// <summary>The median shape, which one person's wrong set-up does not move.</summary>
    public Vector3[][] Shapes { get; }

    /// <summary>Each person's size.</summary>
    public double[][] Sizes { get; }

    /// <summary>The usual squared distance of a person's shape from the median, after the best turn.</summary>
    public double[] Misfits { get; }

    public double ToleranceDeg { get; }

    /// <summary>The shapes of a sensor that is like this one, read as this one's are.</summary>
    public ReadingShape[] ShapesOf(MeanStride stride, Sensor worn) =>
        [.. worn.Readings.Select((reading, at) => ReadingShape.Of(stride, reading, HasGravity[at]))];

    public Matrix4x4[] Products(ReadingShape[] shapes, int shift) =>
        [.. shapes.Select((shape, at) => shape.Products(Shapes[at], shift))];

    /// <summary>The best turn for readings with these products, and each one's misfit after it.</summary>
    public (Matrix4x4 Turn, double[] Misfits) Fit(Matrix4x4[] products)
    {
        var weighted = products.Select((one, at) => one * (float)(1 / Misfits[at])).Aggregate((sum, one) => sum + one);
        var turn = Turns.Best(weighted, Sensor.TurningAxes);
        return (turn, [.. products.Select(one => Math.Max(0, 2 - (2 * Turns.Agreement(one, turn))))]);
    }

    private static Vector3[] Median(Vector3[][] people)
    {
        return ReadingShape.Normalized([
            .. people[0].Select((_, at) => new Vector3(Middle(at, 0), Middle(at, 1), Middle(at, 2))),
        ]);

        float Middle(int point, int axis) => (float)Quantile.Of(people.Select(one => (double)one[point][axis]), 0.5);
    }
}
