using Locomode.Kernels;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>The loss for scores that should pick one class.</summary>
internal static class CrossEntropy
{
    /// <summary>Returns the summed loss times the scale, and overwrites the scores with its gradient.</summary>
    /// <param name="scores">A row of log scores for each example.</param>
    /// <param name="labels">The class of each row; negative for a row that is context only.</param>
    /// <param name="scale">Usually one over the number of rows in the whole batch.</param>
    /// <param name="classWeights">How much each class counts; empty for all alike.</param>
    public static double Apply(
        Matrix scores,
        ReadOnlySpan<int> labels,
        float scale,
        ReadOnlySpan<float> classWeights = default
    )
    {
        double loss = 0;
        for (int row = 0; row < scores.Rows; row++)
        {
            var values = scores.Row(row);
            int label = labels[row];
            if (label < 0)
            {
                values.Clear();
                continue;
            }

            float weight = scale * (classWeights.IsEmpty ? 1 : classWeights[label]);
            float labelScore = values[label];
            loss += weight * (Softmax.Apply(values, values) - labelScore);
            values[label] -= 1;
            foreach (ref float value in values)
            {
                // Gradients this small teach nothing, and their products would be denormal, which is slow.
                value = Math.Abs(value) < 1e-10f ? 0 : value * weight;
            }
        }

        return loss;
    }
}
