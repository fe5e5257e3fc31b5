using System.Numerics.Tensors;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>While training, zeroes this share of the values at random and scales the rest up to make good.</summary>
internal sealed class DropoutLayer(double share) : Layer
{
    public override Matrix Forward(Matrix input, Tape tape)
    {
        var mask = tape.Keep(tape.Rent(input.Rows, input.Columns));
        mask.Span.Fill(1);
        if (tape.Random is { } random)
        {
            float kept = (float)(1 / (1 - share));
            ulong threshold = (ulong)(share * ulong.MaxValue);
            foreach (ref float factor in mask.Span)
            {
                factor = kept * (random.NextBits() >= threshold ? 1 : 0);
            }
        }

        var output = tape.Rent(input.Rows, input.Columns);
        TensorPrimitives.Multiply(input.Span, mask.Span, output.Span);
        return output;
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        TensorPrimitives.Multiply(outputGradient.Span, tape.Recall().Span, outputGradient.Span);
        return outputGradient;
    }

    public override Stage? ToStage() => null;
}
