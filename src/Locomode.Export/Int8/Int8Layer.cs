using Locomode.Kernels;

namespace Locomode.Export.Int8;

/// <summary>
/// A dense layer or a residual block, from 16-bit counts of one unit to counts of another. A result is its sum x
/// multiplier / 65536 + bias. The weights' steps are chosen to make that multiplier exact.
/// </summary>
internal sealed class Int8Layer
{
    /// <summary>Counts stop here, either way, and never wrap.</summary>
    public const int Limit = short.MaxValue;

    private const int MultiplierBits = 16;

    /// <param name="map">The layer's weights and bias.</param>
    /// <param name="inputUnit">What a count of the input stands for.</param>
    /// <param name="outputUnit">The same for the output. Both are powers of two.</param>
    public Int8Layer(AffineMap map, double inputUnit, double outputUnit)
    {
        double stepPerMultiplier = Math.ScaleB(outputUnit / inputUnit, -MultiplierBits);
        Weights = new Int8Matrix(
            map.Weights,
            finest => Math.Max(1, Math.Ceiling(finest / stepPerMultiplier)) * stepPerMultiplier
        );
        Multipliers = Array.ConvertAll(Weights.Steps, step => (int)Math.Round(step / stepPerMultiplier));

        // The shift rounds down, by half a count on average, and the bias makes up for it.
        Bias = Array.ConvertAll(map.Bias, bias => (int)Math.Round((bias / outputUnit) + 0.5));
        Shift = Math.ILogB(outputUnit / inputUnit);
        if (Shift >= MultiplierBits || Multipliers.Concat(Bias).Any(value => value is > Limit or < -Limit))
        {
            throw new NotSupportedException("its weights are too far apart in size for 8 bits");
        }
    }

    public Int8Matrix Weights { get; }

    public int[] Multipliers { get; }

    public int[] Bias { get; }

    /// <summary>How many bits coarser the output's unit is than the input's.</summary>
    public int Shift { get; }

    /// <summary>Whether negative results become zero, as they do in every block.</summary>
    public required bool Rectified { get; init; }

    /// <summary>A block's dilation, or 0 for a dense layer.</summary>
    public int Dilation { get; init; }

    /// <summary>A block keeps its last 2 x dilation inputs.</summary>
    public int RingSize => 2 * Dilation * Weights.Outputs;

    /// <summary>Replaces the values with the layer's output.</summary>
    public void Step(Span<int> values, Span<int> taps, Span<int> ring, long call)
    {
        int size = Weights.Outputs;
        if (Dilation == 0)
        {
            values[..Weights.Inputs].CopyTo(taps);
            values[..size].Clear();
        }
        else
        {
            int slot = (int)(call & ((2 * Dilation) - 1));
            var oldest = ring.Slice(slot * size, size);
            oldest.CopyTo(taps);
            ring.Slice((slot ^ Dilation) * size, size).CopyTo(taps[size..]);
            values[..size].CopyTo(taps[(2 * size)..]);
            values[..size].CopyTo(oldest);
            foreach (ref int value in values[..size])
            {
                value = (value + (1 << Shift >> 1)) >> Shift;
            }
        }

        for (int output = 0; output < size; output++)
        {
            long product = (long)Weights.Sum(taps, output) * Multipliers[output];
            int result = (int)(product >> MultiplierBits) + Bias[output];
            values[output] = Math.Min(values[output] + Math.Max(result, Rectified ? 0 : -Limit), Limit);
        }
    }
}
