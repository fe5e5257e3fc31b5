using System.Numerics.Tensors;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>Trains an <see cref="AttentionStage"/>. Each row is one step of one window.</summary>
internal sealed class AttentionLayer(Weights weights, int steps) : Layer
{
    public override Weights Weights => weights;

    public override Matrix Forward(Matrix input, Tape tape)
    {
        var shares = tape.Keep(weights.Forward(tape.Keep(input), tape));
        for (int row = 0; row < input.Rows; row++)
        {
            Softmax.Apply(shares.Row(row), shares.Row(row));
        }

        var output = tape.Rent(input.Rows, input.Columns);
        TensorPrimitives.Multiply(input.Span, shares.Span, output.Span);
        return output;
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        var (shares, input) = (tape.Recall(), tape.Recall());
        var scoreGradient = tape.Rent(input.Rows, input.Columns);

        // What reaches the input directly; times the input, it is each share times that share's gradient.
        TensorPrimitives.Multiply(outputGradient.Span, shares.Span, outputGradient.Span);
        TensorPrimitives.Multiply(outputGradient.Span, input.Span, scoreGradient.Span);
        for (int row = 0; row < input.Rows; row++)
        {
            var values = scoreGradient.Row(row);
            float sum = 0;
            foreach (float value in values)
            {
                sum += value;
            }

            TensorPrimitives.MultiplyAdd(shares.Row(row), -sum, values, values);
        }

        weights.AddGradient(input, scoreGradient, tape);
        MatrixProduct.Add(scoreGradient, weights.Transposed, outputGradient);
        return outputGradient;
    }

    public override Stage ToStage() => new AttentionStage(weights.ToMap(), steps);
}
