using System.Numerics;
using System.Runtime.CompilerServices;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// Adam with decoupled weight decay, and RMSprop, which is the same without momentum or bias correction.
/// </summary>
/// <param name="Momentum">How much of the mean gradient each step keeps.</param>
/// <param name="Memory">How much of the mean squared gradient each step keeps.</param>
/// <param name="CorrectsBias">Whether both means are scaled up while they still hold their zero start.</param>
/// <param name="WeightDecay">The share of each weight lost in a step, as a multiple of the learning rate.</param>
/// <param name="LongestGradient">A longer gradient is shortened to this.</param>
internal sealed record Optimizer(
    float Momentum,
    float Memory,
    bool CorrectsBias,
    float WeightDecay,
    float LongestGradient
)
{
    private const float Epsilon = 1e-8f;

    /// <summary>Whether the matrices of all layers but the first and last are moved by <see cref="Muon"/>.</summary>
    public bool UsesMuon { get; init; }

    public static Optimizer Adam { get; } = new(0.9f, 0.999f, true, 0, float.PositiveInfinity);

    public static Optimizer RmsProp { get; } = new(0, 0.9f, false, 0, float.PositiveInfinity);

    /// <summary>
    /// The rate rises along a cosine for the first 30% of training and falls to nothing over the rest.
    /// </summary>
    public static float OneCycle(double peakRate, int step, int steps)
    {
        double done = (step + 0.5) / steps;
        double height = done < 0.3 ? 1 - Math.Cos(Math.PI * done / 0.3) : 1 + Math.Cos(Math.PI * (done - 0.3) / 0.7);
        return (float)(peakRate * double.Lerp(done < 0.3 ? 0.04 : 0, 1, height / 2));
    }

    /// <summary>Moves the values. The four spans are equally long, and steps count from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(
        Span<float> values,
        Span<float> gradient,
        Span<float> mean,
        Span<float> square,
        float rate,
        int step
    )
    {
        float stride = rate / (CorrectsBias ? 1 - MathF.Pow(Momentum, step) : 1);
        float squareScale = 1 / (CorrectsBias ? 1 - MathF.Pow(Memory, step) : 1);
        float kept = 1 - (rate * WeightDecay);

        // The small constants keep the means of a unit that never fires from decaying into denormal numbers.
        int index = 0;
        for (; index + Vector<float>.Count <= values.Length; index += Vector<float>.Count)
        {
            var slope = new Vector<float>(gradient[index..]) + new Vector<float>(1e-15f);
            var newMean = (Momentum * new Vector<float>(mean[index..])) + ((1 - Momentum) * slope);
            var newSquare = (Memory * new Vector<float>(square[index..])) + ((1 - Memory) * slope * slope);
            var spread = Vector.SquareRoot(squareScale * newSquare) + new Vector<float>(Epsilon);
            ((kept * new Vector<float>(values[index..])) - (stride * newMean / spread)).CopyTo(values[index..]);
            newMean.CopyTo(mean[index..]);
            newSquare.CopyTo(square[index..]);
        }

        for (; index < values.Length; index++)
        {
            float slope = gradient[index] + 1e-15f;
            mean[index] = (Momentum * mean[index]) + ((1 - Momentum) * slope);
            square[index] = (Memory * square[index]) + ((1 - Memory) * slope * slope);
            float spread = MathF.Sqrt(squareScale * square[index]) + Epsilon;
            values[index] = (kept * values[index]) - (stride * mean[index] / spread);
        }
    }
}
