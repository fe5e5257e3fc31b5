using Locomode.Decoding;
using Locomode.Learning.Numerics.Markov;

namespace Locomode.Learning.Scoring;

/// <summary>A decoder's tables as a Markov chain, for the passes that see all the scores at once.</summary>
internal static class HiddenPath
{
    /// <summary>The best sequence of states, and the chance of each label at each step.</summary>
    public static (int[] Path, float[][] Chances) Decode(List<float[]> scores, DecoderTables tables)
    {
        int states = tables.StateCount;
        int labels = tables.LabelCount;
        double[] steps = [.. tables.Steps.Select(chance => (double)chance)];
        var chain = new MarkovChain([.. tables.Initial.Select(chance => (double)chance)], steps);
        float[][] bounded = [.. scores.Select(Bounded)];
        return (chain.BestPath(bounded).Path, [.. chain.Smooth(bounded).Chances.Select(ByLabel)]);

        float[] ByLabel(double[] byState)
        {
            float[] byLabel = new float[labels];
            for (int state = 0; state < states; state++)
            {
                byLabel[tables.StateLabels[state]] += (float)byState[state];
            }

            return byLabel;
        }
    }

    /// <summary>
    /// The log likelihood of the best path that starts in a label's first state and stays in that label.
    /// </summary>
    public static double BestWithin(int label, List<float[]> scores, DecoderTables tables)
    {
        int first = Array.IndexOf(tables.StateLabels, label);
        int count = tables.StateLabels.Count(owner => owner == label);
        double[] steps = new double[count * count];
        for (int from = 0; from < count; from++)
        {
            float[] row = tables.Steps.AsSpan(((first + from) * tables.StateCount) + first, count).ToArray();
            row.Select(chance => (double)chance / row.Sum()).ToArray().CopyTo(steps, from * count);
        }

        var chain = new MarkovChain([1, .. new double[count - 1]], steps);
        return chain.BestPath([.. scores.Select(step => step[first..(first + count)])]).LogLikelihood;
    }

    private static float[] Bounded(float[] scores)
    {
        float highest = scores.Max();
        return [.. scores.Select(score => Math.Max(score - highest, Decoder.LowestLogLikelihood))];
    }
}
