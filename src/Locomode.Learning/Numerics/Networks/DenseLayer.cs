using System.Numerics.Tensors;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>Trains a <see cref="DenseStage"/>. Each row is on its own.</summary>
internal sealed class DenseLayer(Weights weights, bool rectified = false) : Layer
{
    public override Weights Weights => weights;

    public override Matrix Forward(Matrix input, Tape tape)
    {
        var output = weights.Forward(tape.Keep(input), tape);
        if (rectified)
        {
            TensorPrimitives.Max(output.Span, 0f, tape.Keep(output).Span);
        }

        return output;
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        if (rectified)
        {
            Rectifier.PassWherePositive(tape.Recall().Span, outputGradient.Span, outputGradient.Span);
        }

        weights.AddGradient(tape.Recall(), outputGradient, tape);
        return inputWanted ? weights.InputGradient(outputGradient, tape) : default;
    }

    public override Stage ToStage() => new DenseStage(weights.ToMap(), rectified);
}
