using Locomode.Data.Statistics;
using Locomode.Kernels;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>The trainable form of an <see cref="AffineMap"/>: a row for each input, then a row for the bias.</summary>
internal sealed class Weights
{
    /// <summary>Small random weights, uniform within this bound, and no bias.</summary>
    public Weights(int inputs, int outputs, double bound, SeededRandom random)
        : this(inputs, outputs)
    {
        foreach (ref float weight in Matrix.Span)
        {
            weight = (float)random.Between(-bound, bound);
        }

        Changed();
    }

    public Weights(AffineMap map)
        : this(map.Inputs, map.Outputs)
    {
        map.Weights.Values.CopyTo(Matrix.Span);
        map.Bias.CopyTo(Bias);
        Changed();
    }

    private Weights(int inputs, int outputs)
    {
        All = new Matrix(inputs + 1, outputs);
        Transposed = new Matrix(outputs, inputs);
    }

    /// <summary>The weights and, in the last row, the bias. Gradients have the same shape.</summary>
    public Matrix All { get; }

    public Matrix Matrix => All.RowRange(0, Inputs);

    public Span<float> Bias => All.Row(Inputs);

    /// <summary>Kept beside the weights, since every backward pass of a step needs it.</summary>
    public Matrix Transposed { get; }

    public int Inputs => Transposed.Columns;

    public int Outputs => Transposed.Rows;

    public bool Frozen { get; set; }

    /// <summary>Glorot and Bengio's (2010) uniform start, which Keras and so the papers use.</summary>
    public static Weights Glorot(int inputs, int outputs, SeededRandom random) =>
        new(inputs, outputs, Math.Sqrt(6.0 / (inputs + outputs)), random);

    /// <summary>Must follow any change to the values.</summary>
    public void Changed() => Matrix.TransposeTo(Transposed);

    public AffineMap ToMap() => new(new FloatTensor(Matrix.Span.ToArray(), Inputs, Outputs), Bias.ToArray());

    /// <summary>input x weights + bias.</summary>
    public Matrix Forward(Matrix input, Tape tape)
    {
        var output = tape.Rent(input.Rows, Outputs);
        output.FillRows(Bias);
        MatrixProduct.Add(input, Matrix, output);
        return output;
    }

    /// <summary>Adds to these weights' gradient what follows from that of <see cref="Forward"/>'s output.</summary>
    public void AddGradient(Matrix input, Matrix outputGradient, Tape tape)
    {
        var gradient = tape.Gradients[this];
        MatrixProduct.AddTransposed(input, outputGradient, gradient.RowRange(0, Inputs));
        MatrixProduct.AddRows(outputGradient, gradient.Row(Inputs));
    }

    public Matrix InputGradient(Matrix outputGradient, Tape tape)
    {
        var inputGradient = tape.Rent(outputGradient.Rows, Inputs);
        MatrixProduct.Set(outputGradient, Transposed, inputGradient);
        return inputGradient;
    }
}
