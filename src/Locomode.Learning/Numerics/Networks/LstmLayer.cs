using System.Runtime.CompilerServices;
using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// Trains an <see cref="LstmStage"/>. The rows are every window's first step, then every second, and so on.
/// </summary>
internal sealed class LstmLayer(Weights weights, int steps, bool lastOnly = false) : Layer
{
    private readonly int _units = weights.Outputs / 4;
    private readonly int _inputs = weights.Inputs - (weights.Outputs / 4);

    public override Weights Weights => weights;

    /// <summary>A new layer whose forget gates start open, as Keras starts them.</summary>
    public static LstmLayer Start(int inputs, int units, int steps, bool lastOnly, SeededRandom random)
    {
        var weights = Weights.Glorot(inputs + units, 4 * units, random);
        weights.Bias.Slice(units, units).Fill(1);
        return new LstmLayer(weights, steps, lastOnly);
    }

    public override Matrix Forward(Matrix input, Tape tape)
    {
        int batch = input.Rows / steps;
        tape.Keep(input);
        var gates = tape.Keep(tape.Rent(input.Rows, 4 * _units));
        var squashed = tape.Keep(tape.Rent(input.Rows, _units));

        // These two begin with the zero state that comes before the first step.
        var cells = tape.Keep(tape.RentZeroed(batch + input.Rows, _units));
        var hidden = tape.Keep(tape.RentZeroed(batch + input.Rows, _units));
        gates.FillRows(weights.Bias);
        MatrixProduct.Add(input, weights.Matrix.RowRange(0, _inputs), gates);
        for (int first = 0; first < input.Rows; first += batch)
        {
            MatrixProduct.Add(
                hidden.RowRange(first, batch),
                weights.Matrix.RowRange(_inputs, _units),
                gates.RowRange(first, batch)
            );
            for (int row = first; row < first + batch; row++)
            {
                Activations.LstmCell(
                    gates.Row(row),
                    cells.Row(row),
                    cells.Row(batch + row),
                    squashed.Row(row),
                    hidden.Row(batch + row)
                );
            }
        }

        return lastOnly ? hidden.RowRange(input.Rows, batch) : hidden.RowRange(batch, input.Rows);
    }

    public override Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted)
    {
        var (hidden, cells, squashed, gates, input) = (
            tape.Recall(),
            tape.Recall(),
            tape.Recall(),
            tape.Recall(),
            tape.Recall()
        );
        int batch = input.Rows / steps;
        var hiddenGradient = tape.RentZeroed(batch + input.Rows, _units);
        var cellGradient = tape.RentZeroed(batch, _units);
        outputGradient.CopyTo(hiddenGradient.RowRange(hiddenGradient.Rows - outputGradient.Rows, outputGradient.Rows));

        // Each row of gates is overwritten with the gradient of its sums.
        for (int first = input.Rows - batch; first >= 0; first -= batch)
        {
            for (int row = first; row < first + batch; row++)
            {
                CellBackward(
                    gates.Row(row),
                    cells.Row(row),
                    squashed.Row(row),
                    hiddenGradient.Row(batch + row),
                    cellGradient.Row(row - first)
                );
            }

            MatrixProduct.Add(
                gates.RowRange(first, batch),
                weights.Transposed.ColumnRange(_inputs, _units),
                hiddenGradient.RowRange(first, batch)
            );
        }

        var gradient = tape.Gradients[weights];
        MatrixProduct.AddTransposed(input, gates, gradient.RowRange(0, _inputs));
        MatrixProduct.AddTransposed(hidden.RowRange(0, input.Rows), gates, gradient.RowRange(_inputs, _units));
        MatrixProduct.AddRows(gates, gradient.Row(weights.Inputs));
        if (!inputWanted)
        {
            return default;
        }

        var inputGradient = tape.RentZeroed(input.Rows, _inputs);
        MatrixProduct.Add(gates, weights.Transposed.ColumnRange(0, _inputs), inputGradient);
        return inputGradient;
    }

    public override Stage ToStage() => new LstmStage(weights.ToMap(), steps, lastOnly);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CellBackward(
        Span<float> gates,
        Span<float> oldCell,
        Span<float> squashed,
        Span<float> hiddenGradient,
        Span<float> cellGradient
    )
    {
        int units = oldCell.Length;
        for (int unit = 0; unit < units; unit++)
        {
            float admit = gates[unit];
            float forget = gates[units + unit];
            float candidate = gates[(2 * units) + unit];
            float reveal = gates[(3 * units) + unit];
            float byHidden = Flushed(hiddenGradient[unit]);
            float byCell = Flushed(cellGradient[unit] + (byHidden * reveal * (1 - (squashed[unit] * squashed[unit]))));
            gates[unit] = byCell * candidate * admit * (1 - admit);
            gates[units + unit] = byCell * oldCell[unit] * forget * (1 - forget);
            gates[(2 * units) + unit] = byCell * admit * (1 - (candidate * candidate));
            gates[(3 * units) + unit] = byHidden * squashed[unit] * reveal * (1 - reveal);
            cellGradient[unit] = byCell * forget;
        }
    }

    // Gradients fade over the steps, and once denormal they would slow every product they enter.
    private static float Flushed(float gradient) => Math.Abs(gradient) < 1e-18f ? 0 : gradient;
}
