using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Locomode.Kernels;

/// <summary>
/// The squashing functions of an LSTM, in place. Both are within 3e-7 of the true value for any input.
/// </summary>
internal static class Activations
{
    // Beyond this the result is 0 or 1 to a float's precision, and products of smaller ones would be denormal.
    private const float Saturated = 20;

    public static void Sigmoid(Span<float> values) => Logistic(values, 1, 0);

    public static void Tanh(Span<float> values) => Logistic(values, 2, -1);

    /// <summary>
    /// One step of LSTM units. The gates come in as sums, in the order input, forget, candidate, output, and are left
    /// squashed. The new cell may be the old.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LstmCell(
        Span<float> gates,
        ReadOnlySpan<float> oldCell,
        Span<float> cell,
        Span<float> squashedCell,
        Span<float> hidden
    )
    {
        int units = cell.Length;
        Sigmoid(gates[..(2 * units)]);
        Tanh(gates.Slice(2 * units, units));
        Sigmoid(gates.Slice(3 * units, units));
        for (int unit = 0; unit < units; unit++)
        {
            cell[unit] = (gates[units + unit] * oldCell[unit]) + (gates[unit] * gates[(2 * units) + unit]);
        }

        cell.CopyTo(squashedCell);
        Tanh(squashedCell);
        TensorPrimitives.Multiply(squashedCell, gates.Slice(3 * units, units), hidden);
    }

    // scale / (1 + exp(-scale x value)) + offset.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Logistic(Span<float> values, float scale, float offset)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        var limit = new Vector<float>(Saturated);
        foreach (ref var vector in vectors)
        {
            var exponent = Vector.ClampNative(-scale * vector, -limit, limit);
            vector = (new Vector<float>(scale) / (Vector<float>.One + Exp(exponent))) + new Vector<float>(offset);
        }

        foreach (ref float value in values[(vectors.Length * Vector<float>.Count)..])
        {
            value = (scale / (1 + MathF.Exp(Math.Clamp(-scale * value, -Saturated, Saturated)))) + offset;
        }
    }

    // A power of two times the Taylor series of the rest, which is at most ln(2) / 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Exp(Vector<float> exponent)
    {
        var twos = Vector.Round(exponent * 1.44269504f);
        var rest = exponent - (twos * 0.693147181f);
        var series = Vector.MultiplyAddEstimate(rest, new Vector<float>(1f / 720), new Vector<float>(1f / 120));
        series = Vector.MultiplyAddEstimate(rest, series, new Vector<float>(1f / 24));
        series = Vector.MultiplyAddEstimate(rest, series, new Vector<float>(1f / 6));
        series = Vector.MultiplyAddEstimate(rest, series, new Vector<float>(0.5f));
        series = Vector.MultiplyAddEstimate(rest, series, Vector<float>.One);
        series = Vector.MultiplyAddEstimate(rest, series, Vector<float>.One);
        return series * Vector.AsVectorSingle((Vector.ConvertToInt32Native(twos) + new Vector<int>(127)) << 23);
    }
}
