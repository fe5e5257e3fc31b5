using System.Numerics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>One reading over a stride, with its size set apart so that units do not matter.</summary>
/// <param name="Points">Their squared lengths sum to 1, or to 0 if the reading never changes.</param>
/// <param name="Size">In the reading's units.</param>
internal sealed record ReadingShape(Vector3[] Points, double Size)
{
    // A mean under this share of the deviation is a bias: the sensor has taken gravity out.
    private const double LeastGravityShare = 0.4;

    /// <param name="stride">The walk.</param>
    /// <param name="reading">Which of its channels.</param>
    /// <param name="hasGravity">
    /// Whether the mean is gravity, which gives the direction and the size. Any other mean is a bias or a zero point.
    /// </param>
    public static ReadingShape Of(MeanStride stride, Reading reading, bool hasGravity)
    {
        Vector3[] points = [.. Enumerable.Range(0, UsualWalk.Points).Select(at => reading.Read(stride.Point(at)))];
        var mean = Mean(points);
        double deviation = reading.Read(stride.Deviations).Length();

        // A slower stride's velocities are smaller, though not quite in proportion.
        double pace = reading.Quantity == Quantity.Velocity ? Math.Sqrt(stride.StrideS) : 1;
        return hasGravity
            ? new(Normalized(points), mean.Length())
            : new(Normalized([.. points.Select(point => point - mean)]), deviation * pace);
    }

    public static bool HasGravity(MeanStride stride, Reading reading) =>
        reading.Quantity == Quantity.Acceleration
        && Of(stride, reading, hasGravity: true).Size > LeastGravityShare * reading.Read(stride.Deviations).Length();

    public static Vector3[] Normalized(Vector3[] points)
    {
        double length = Math.Sqrt(points.Sum(point => (double)point.LengthSquared()));
        return [.. points.Select(point => length > 1e-18 ? point / (float)length : default)];
    }

    /// <summary>
    /// [this axis, their axis]: the summed products with another shape, from a later point of this one.
    /// </summary>
    public Matrix4x4 Products(Vector3[] other, int shift)
    {
        Matrix4x4 products = default;
        for (int at = 0; at < other.Length; at++)
        {
            var own = Points[(at + shift) % Points.Length];
            var theirs = new Vector4(other[at], 0);
            products.X += own.X * theirs;
            products.Y += own.Y * theirs;
            products.Z += own.Z * theirs;
        }

        return products;
    }

    private static Vector3 Mean(Vector3[] points) => points.Aggregate((sum, point) => sum + point) / points.Length;
}
