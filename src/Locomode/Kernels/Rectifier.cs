using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Locomode.Kernels;

/// <summary>The element-wise halves of a residual block.</summary>
internal static class Rectifier
{
    /// <summary>output = input + max(change, 0). The output may be either of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddPositive(ReadOnlySpan<float> input, ReadOnlySpan<float> change, Span<float> output)
    {
        var inputs = MemoryMarshal.Cast<float, Vector<float>>(input);
        var changes = MemoryMarshal.Cast<float, Vector<float>>(change);
        var outputs = MemoryMarshal.Cast<float, Vector<float>>(output);
        for (int index = 0; index < outputs.Length; index++)
        {
            outputs[index] = inputs[index] + Vector.MaxNative(changes[index], Vector<float>.Zero);
        }

        for (int index = outputs.Length * Vector<float>.Count; index < output.Length; index++)
        {
            output[index] = input[index] + Math.Max(change[index], 0);
        }
    }

    /// <summary>output = value where the gate is positive, else 0. The output may be either of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PassWherePositive(ReadOnlySpan<float> gate, ReadOnlySpan<float> value, Span<float> output)
    {
        var gates = MemoryMarshal.Cast<float, Vector<float>>(gate);
        var values = MemoryMarshal.Cast<float, Vector<float>>(value);
        var outputs = MemoryMarshal.Cast<float, Vector<float>>(output);
        for (int index = 0; index < outputs.Length; index++)
        {
            outputs[index] = values[index] & Vector.GreaterThan<float>(gates[index], Vector<float>.Zero);
        }

        for (int index = outputs.Length * Vector<float>.Count; index < output.Length; index++)
        {
            output[index] = gate[index] > 0 ? value[index] : 0;
        }
    }
}
