using System.Runtime.InteropServices;
using Locomode.Stages;

namespace Locomode.Export.Int8;

/// <summary>
/// A run of dense layers and residual blocks with 8-bit weights. Floats go in and come out, and all between is 16-bit
/// counts, the very integers that the exported C computes. It is made on export, and no model file holds it.
/// </summary>
internal sealed class Int8NetworkStage : Stage
{
    /// <summary>The inputs are standardised, so this holds 64 deviations either way.</summary>
    public const float InputCountsPerOne = 512;

    /// <param name="stages">Dense layers and blocks, the first and the last of them dense.</param>
    public Int8NetworkStage(IReadOnlyList<Stage> stages)
    {
        double[] units = [1 / InputCountsPerOne, .. Int8Units.Of([.. stages.SkipLast(1)])];
        Layers = [.. stages.SkipLast(1).Select((stage, index) => Layer(stage, units[index], units[index + 1]))];
        Last = (DenseStage)stages[^1];
        LastWeights = new Int8Matrix(Last.Map.Weights, finest => finest);
        LastScales = Array.ConvertAll(LastWeights.Steps, step => (float)(step * units[^1]));
        InputSize = stages[0].InputSize;
        Widest = Layers.Select(layer => layer.Weights.Inputs).Append(LastWeights.Inputs).Max();
        StateSize = (2L * Widest) + Layers.Sum(layer => (long)layer.RingSize);
    }

    /// <summary>All but the last.</summary>
    public Int8Layer[] Layers { get; }

    /// <summary>The last layer goes straight from its sums to floats, so each output keeps its own precision.</summary>
    public DenseStage Last { get; }

    public Int8Matrix LastWeights { get; }

    public float[] LastScales { get; }

    public override int InputSize { get; }

    public override int OutputSize => Last.OutputSize;

    /// <summary>Integers: the values between layers, a layer's taps, then each block's ring.</summary>
    public override long StateSize { get; }

    private int Widest { get; }

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        var integers = MemoryMarshal.Cast<float, int>(state);
        var values = integers[..Widest];
        var taps = integers.Slice(Widest, Widest);
        var rings = integers[(2 * Widest)..];
        for (int index = 0; index < InputSize; index++)
        {
            float counts = float.MaxNumber(input[index] * InputCountsPerOne, -Int8Layer.Limit);
            values[index] = (int)(Math.Min(counts, Int8Layer.Limit) + 32768.5f) - 32768;
        }

        foreach (var layer in Layers)
        {
            layer.Step(values, taps, rings, call);
            rings = rings[layer.RingSize..];
        }

        for (int index = 0; index < OutputSize; index++)
        {
            float value = (LastWeights.Sum(values, index) * LastScales[index]) + Last.Map.Bias[index];
            output[index] = Last.Rectified ? Math.Max(0, value) : value;
        }
    }

    public override StageRecord ToRecord() => throw new NotSupportedException("A model file holds float weights.");

    private static Int8Layer Layer(Stage stage, double inputUnit, double outputUnit) =>
        stage switch
        {
            CausalConvolutionStage block => new(block.Map, inputUnit, outputUnit)
            {
                Rectified = true,
                Dilation = block.Dilation,
            },
            DenseStage dense => new(dense.Map, inputUnit, outputUnit) { Rectified = dense.Rectified },
            _ => throw new ArgumentException($"{stage.GetType().Name} is no layer of a network.", nameof(stage)),
        };
}
