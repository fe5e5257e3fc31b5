using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>Puts the tape's side input, a row for each window, after every step of that window.</summary>
internal sealed class JoinLayer : Layer
{
    public override Matrix Forward(Matrix input, Tape tape)
    {
        var side = tape.SideInput;
        var output = tape.Rent(input.Rows, input.Columns + side.Columns);
        input.CopyTo(output);
        for (int first = 0; first < input.Rows; first += side.Rows)
        {
            side.CopyTo(output.RowRange(first, side.Rows).ColumnRange(input.Columns, side.Columns));
        }

        return output;
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        var inputGradient = tape.Rent(outputGradient.Rows, outputGradient.Columns - tape.SideInput.Columns);
        outputGradient.ColumnRange(0, inputGradient.Columns).CopyTo(inputGradient);
        return inputGradient;
    }

    public override Stage? ToStage() => null;
}
