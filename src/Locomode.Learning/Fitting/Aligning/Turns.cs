using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>Rotations of a sensor, as matrices that a row vector is multiplied by.</summary>
internal static class Turns
{
    // An axis that a turn moves by under 26 degrees is the one that it is about.
    private const double KeptAxisCosine = 0.9;

    /// <summary>The 24 that take each axis onto an axis.</summary>
    private static readonly Matrix4x4[] Square =
    [
        .. from x in Directions()
        from y in Directions()
        where Vector3.Dot(x, y) == 0
        select Matrix4x4.Create(new(x, 0), new(y, 0), new(Vector3.Cross(x, y), 0), Vector4.UnitW),
    ];

    /// <summary>The turn that brings one shape nearest to another, given their products (Kabsch, 1976).</summary>
    /// <param name="products">As <see cref="ReadingShape.Products"/> gives them.</param>
    /// <param name="axes">The axes that it may be about: none, one or all.</param>
    public static Matrix4x4 Best(Matrix4x4 products, int[] axes)
    {
        var turn = Matrix4x4.Identity;
        if (axes is [var axis])
        {
            var (one, other) = ((axis + 1) % 3, (axis + 2) % 3);
            float angle = MathF.Atan2(
                products[one, other] - products[other, one],
                products[one, one] + products[other, other]
            );
            (turn[one, other], turn[one, one]) = MathF.SinCos(angle);
            (turn[other, one], turn[other, other]) = (-turn[one, other], turn[one, one]);
        }
        else if (axes.Length == 3)
        {
            var parts = Matrix<double>.Build.Dense(3, 3, (row, column) => products[row, column]).Svd();
            double handedness = Math.Sign((parts.U * parts.VT).Determinant());
            var best = parts.U * Matrix<double>.Build.DenseOfDiagonalArray([1, 1, handedness]) * parts.VT;
            foreach (var (row, column, value) in best.EnumerateIndexed())
            {
                turn[row, column] = (float)value;
            }
        }

        return turn;
    }

    /// <summary>The correlation of two shapes with these products, once the first is turned.</summary>
    public static double Agreement(Matrix4x4 products, Matrix4x4 turn) =>
        Vector4.Dot(products.X, turn.X) + Vector4.Dot(products.Y, turn.Y) + Vector4.Dot(products.Z, turn.Z);

    /// <summary>The angle from one turn to another.</summary>
    public static double DegreesBetween(Matrix4x4 one, Matrix4x4 other) =>
        double.RadiansToDegrees(Math.Acos(Math.Clamp((Agreement(one, other) - 1) / 2, -1, 1)));

    public static double Degrees(Matrix4x4 turn) => DegreesBetween(turn, Matrix4x4.Identity);

    public static Matrix4x4 NearestSquare(Matrix4x4 turn) => Square.MaxBy(square => Agreement(square, turn));

    /// <summary>The axis that a turn is about, if it is near one of the sensor's own.</summary>
    public static char? Axis(Matrix4x4 turn)
    {
        int axis = Enumerable.Range(0, 3).MaxBy(one => turn[one, one]);
        return turn[axis, axis] > KeptAxisCosine ? (char)('x' + axis) : null;
    }

    private static Vector3[] Directions() =>
        [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, -Vector3.UnitX, -Vector3.UnitY, -Vector3.UnitZ];
}
