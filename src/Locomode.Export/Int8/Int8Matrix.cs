using System.Numerics.Tensors;
using Locomode.Kernels;

namespace Locomode.Export.Int8;

/// <summary>Weights rounded to whole numbers from -127 to 127, with a step of its own for each output.</summary>
internal sealed class Int8Matrix
{
    private const int LargestWeight = 127;

    // An output's weights add up to no more than this in size, so its sum over 16-bit inputs fits in 32 bits.
    private const int LargestTotal = 65_535;

    private readonly int[][] _columns;

    /// <param name="weights">Shaped [inputs, outputs].</param>
    /// <param name="chooseStep">Given the finest step that an output's weights allow, that or a coarser one.</param>
    public Int8Matrix(FloatTensor weights, Func<double, double> chooseStep)
    {
        Inputs = weights.Rows;
        Steps = new double[weights.Columns];
        _columns = new int[weights.Columns][];
        for (int output = 0; output < Outputs; output++)
        {
            double[] column = [.. Enumerable.Range(0, Inputs).Select(input => (double)weights.Row(input)[output])];

            // Rounding can add a half to each weight.
            double finest = Math.Max(
                column.Max(Math.Abs) / LargestWeight,
                column.Sum(Math.Abs) / (LargestTotal - (Inputs / 2.0))
            );
            double step = chooseStep(finest);
            Steps[output] = step;
            _columns[output] = Array.ConvertAll(column, weight => step > 0 ? (int)Math.Round(weight / step) : 0);
        }
    }

    public int Inputs { get; }

    public int Outputs => Steps.Length;

    /// <summary>What a weight of 1 stands for, in each output.</summary>
    public double[] Steps { get; }

    public int this[int input, int output] => _columns[output][input];

    public int Sum(ReadOnlySpan<int> input, int output) => TensorPrimitives.Dot(input[..Inputs], _columns[output]);
}
