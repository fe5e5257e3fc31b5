using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>From a row for each step of each window to one long row a window. Stages have that form already.</summary>
internal sealed class FlattenLayer(int steps) : Layer
{
    public override Matrix Forward(Matrix input, Tape tape)
    {
        int batch = input.Rows / steps;
        var output = tape.Rent(batch, steps * input.Columns);
        for (int step = 0; step < steps; step++)
        {
            input.RowRange(step * batch, batch).CopyTo(output.ColumnRange(step * input.Columns, input.Columns));
        }

        return output;
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        int batch = outputGradient.Rows;
        int size = outputGradient.Columns / steps;
        var inputGradient = tape.Rent(steps * batch, size);
        for (int step = 0; step < steps; step++)
        {
            outputGradient.ColumnRange(step * size, size).CopyTo(inputGradient.RowRange(step * batch, batch));
        }

        return inputGradient;
    }

    public override Stage? ToStage() => null;
}
