using System.Numerics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Aligning;
using Locomode.Watching;

namespace Locomode.Checks;

/// <summary>
/// Tells quickly that a stride is like the usual one as it is, which spares most people the search for a mounting.
/// </summary>
internal sealed class UnchangedMatch
{
    // The correlation that each reading must reach, and that of an axis which moves enough for its sign to show.
    private const double LeastAgreement = 0.72;
    private const double LeastAxisAgreement = -0.015;

    private readonly UsualSensor[] _usual;

    public UnchangedMatch(UsualWalk walk, Sensor[] sensors, int channels)
    {
        MeanStride[] people =
        [
            .. walk
                .Strides.Values.Chunk(UsualWalk.Points * channels)
                .Select((points, at) => new MeanStride(points, [.. walk.Deviations.Row(at)], walk.StridesS[at])),
        ];
        _usual = [.. sensors.Select(sensor => new UsualSensor(sensor, people))];
    }

    public bool IsClose(MeanStride stride)
    {
        var shapes = Array.ConvertAll(_usual, usual => usual.ShapesOf(stride, usual.Sensor));
        return Enumerable
            .Range(0, UsualWalk.Points)
            .Any(shift =>
                _usual.Index().All(usual => Array.TrueForAll(usual.Item.Products(shapes[usual.Index], shift), Agrees))
            );
    }

    private static bool Agrees(Matrix4x4 products) =>
        Turns.Agreement(products, Matrix4x4.Identity) > LeastAgreement
        && Math.Min(products.M11, Math.Min(products.M22, products.M33)) > LeastAxisAgreement;
}
