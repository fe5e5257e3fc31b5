using System.Numerics.Tensors;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// Jordan et al.'s (2024) update for one hidden layer's matrix: the momentum, with all its singular values brought
/// near 1. Directions that the gradient seldom takes are then learned as fast as the common ones.
/// </summary>
internal sealed class Muon(int rows, int columns)
{
    // Each round takes a singular value s to Linear s + Cubic s^3 + Quintic s^5.
    private const int Rounds = 5;
    private const float Linear = 3.4445f;
    private const float Cubic = -4.775f;
    private const float Quintic = 2.0315f;

    // The typical size of Adam's moves, in learning rates. With it the two share one rate.
    private const float AdamsMove = 0.2f;

    private readonly Matrix _momentum = new(rows, columns);
    private readonly Matrix _direction = new(rows, columns);
    private readonly Matrix _next = new(rows, columns);
    private readonly Matrix _square = new(columns, columns);
    private readonly Matrix _polynomial = new(columns, columns);

    public void Update(Span<float> values, ReadOnlySpan<float> gradient, float rate, Optimizer optimizer)
    {
        // The small constant keeps the momentum of a unit that never fires from decaying into denormal numbers.
        TensorPrimitives.Add(gradient, 1e-12f, _direction.Span);
        TensorPrimitives.MultiplyAdd(_momentum.Span, optimizer.Momentum, _direction.Span, _momentum.Span);
        TensorPrimitives.MultiplyAdd(_momentum.Span, optimizer.Momentum, gradient, _direction.Span);
        Orthogonalize(_direction);
        float stride = rate * AdamsMove * MathF.Sqrt(Math.Max(rows, columns));
        TensorPrimitives.Multiply(values, 1 - (rate * optimizer.WeightDecay), values);
        TensorPrimitives.MultiplyAdd(_direction.Span, -stride, values, values);
    }

    /// <summary>By Newton-Schulz iteration, in place. A matrix of next to nothing stays small.</summary>
    public void Orthogonalize(Matrix matrix)
    {
        float length = (float)Math.Sqrt(matrix.SquaredLength());
        TensorPrimitives.Multiply(matrix.Span, 1 / (length + 1e-7f), matrix.Span);
        for (int round = 0; round < Rounds; round++)
        {
            _square.Span.Clear();
            MatrixProduct.AddTransposed(matrix, matrix, _square);
            TensorPrimitives.Multiply(_square.Span, Cubic / Quintic, _polynomial.Span);
            MatrixProduct.Add(_square, _square, _polynomial);
            TensorPrimitives.Multiply(_polynomial.Span, Quintic, _polynomial.Span);
            TensorPrimitives.Multiply(matrix.Span, Linear, _next.Span);
            MatrixProduct.Add(matrix, _polynomial, _next);
            _next.Span.CopyTo(matrix.Span);
        }
    }
}
