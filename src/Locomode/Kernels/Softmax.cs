namespace Locomode.Kernels;

/// <summary>
/// Log scores to probabilities. The sums are plain loops: library reductions add in an order that depends on where
/// the array lies in memory, and the same input must give the same bytes.
/// </summary>
internal static class Softmax
{
    // Below this a probability would be denormal, which is slow and changes nothing.
    private const float LowestExponent = -60;

    /// <summary>Writes the probabilities, which may overwrite the scores, and returns log(sum(exp(scores))).</summary>
    public static float Apply(ReadOnlySpan<float> scores, Span<float> probabilities)
    {
        // No branches: which score is the highest cannot be predicted.
        float highest = scores[0];
        foreach (float score in scores)
        {
            highest = float.MaxNative(score, highest);
        }

        float sum = 0;
        for (int index = 0; index < scores.Length; index++)
        {
            probabilities[index] = MathF.Exp(Math.Max(scores[index] - highest, LowestExponent));
            sum += probabilities[index];
        }

        for (int index = 0; index < scores.Length; index++)
        {
            probabilities[index] /= sum;
        }

        return highest + MathF.Log(sum);
    }

    /// <summary>The first of the highest values.</summary>
    public static int IndexOfHighest(ReadOnlySpan<float> values)
    {
        int best = 0;
        for (int index = 1; index < values.Length; index++)
        {
            if (values[index] > values[best])
            {
                best = index;
            }
        }

        return best;
    }
}
