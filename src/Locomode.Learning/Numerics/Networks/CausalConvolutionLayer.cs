using System.Numerics;
using System.Runtime.Intrinsics;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>Trains a <see cref="CausalConvolutionStage"/>. The rows are one run of ticks, from a reset.</summary>
internal sealed class CausalConvolutionLayer(Weights weights, int dilation) : Layer
{
    private const int Taps = CausalConvolutionStage.Taps;

    public override Weights Weights => weights;

    public override Matrix Forward(Matrix input, Tape tape)
    {
        int size = input.Columns;
        tape.Keep(input);
        var change = tape.Keep(tape.Rent(input.Rows, size));
        var output = tape.Rent(input.Rows, size);
        if (InPairs(input, tape) is { } pairs)
        {
            pairs.Forward(weights, input, change, output);
            return output;
        }

        change.FillRows(weights.Bias);
        for (int tap = 0; tap < Taps; tap++)
        {
            var (lag, rows) = Reach(tap, input.Rows);
            MatrixProduct.Add(
                input.RowRange(0, rows),
                weights.Matrix.RowRange(tap * size, size),
                change.RowRange(lag, rows)
            );
        }

        Rectifier.AddPositive(input.Span, change.Span, output.Span);
        return output;
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        var change = tape.Recall();
        var input = tape.Recall();
        var gradient = tape.Gradients[weights];
        if (InPairs(input, tape) is { } pairs)
        {
            pairs.Backward(weights, input, change, outputGradient, gradient);
            return outputGradient;
        }

        int size = input.Columns;
        var changeGradient = change;
        Rectifier.PassWherePositive(change.Span, outputGradient.Span, changeGradient.Span);
        MatrixProduct.AddRows(changeGradient, gradient.Row(weights.Inputs));

        // The residual path passes the output's gradient on as it is, so the taps add theirs to it in place.
        for (int tap = 0; tap < Taps; tap++)
        {
            var (lag, rows) = Reach(tap, input.Rows);
            var reached = changeGradient.RowRange(lag, rows);
            MatrixProduct.AddTransposed(input.RowRange(0, rows), reached, gradient.RowRange(tap * size, size));
            MatrixProduct.Add(
                reached,
                weights.Transposed.ColumnRange(tap * size, size),
                outputGradient.RowRange(0, rows)
            );
        }

        return outputGradient;
    }

    public override Stage ToStage() => new CausalConvolutionStage(weights.ToMap(), dilation);

    /// <summary>The faster way, if rows are whole vectors and enough of them have a partner.</summary>
    public IPairedConvolution? InPairs(Matrix input, Tape tape)
    {
        if (!BitOperations.IsPow2(dilation) || input.Rows < 3 * dilation)
        {
            return null;
        }

        if (MatrixProduct.Has512Bits && input.Columns % Lanes512.Count == 0)
        {
            return new PairedConvolution<Lanes512, Vector512<float>>(input, dilation, tape);
        }

        if (Vector256.IsHardwareAccelerated && input.Columns % Lanes256.Count == 0)
        {
            return new PairedConvolution<Lanes256, Vector256<float>>(input, dilation, tape);
        }

        return input.Columns % Lanes128.Count == 0
            ? new PairedConvolution<Lanes128, Vector128<float>>(input, dilation, tape)
            : null;
    }

    // How far back a tap looks, and for how many rows that is not before the reset.
    private (int Lag, int Rows) Reach(int tap, int rows)
    {
        int lag = Math.Min((Taps - 1 - tap) * dilation, rows);
        return (lag, rows - lag);
    }
}
