namespace Locomode.Learning.Numerics;

internal static class Parabola
{
    /// <summary>Where a peak lies between its neighbours, in steps from the middle and highest value.</summary>
    public static double Top(double before, double middle, double after) =>
        before - (2 * middle) + after is < 0 and var bend ? 0.5 * (before - after) / bend : 0;
}
