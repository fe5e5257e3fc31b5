namespace Locomode.Learning.Numerics.Markov;

/// <summary>
/// The hidden half of a hidden Markov model, and the two classic passes over it. The other half is given to each pass
/// as a log likelihood for each step and state.
/// </summary>
/// <param name="Initial">The chance of starting in each state.</param>
/// <param name="Steps">[from, to]: the chance of each step.</param>
internal sealed record MarkovChain(double[] Initial, double[] Steps)
{
    // Keeps the scaled passes from dividing by zero when the only reachable states are hopeless.
    private const double SmallestLikelihood = 1e-150;

    public int States => Initial.Length;

    /// <summary>The likeliest sequence of states (Viterbi), and its log likelihood.</summary>
    public (int[] Path, double LogLikelihood) BestPath(IReadOnlyList<float[]> logLikelihoods)
    {
        int states = States;
        double[] logSteps = [.. Steps.Select(chance => Math.Log(chance))];
        double[] best = [.. Initial.Select((chance, state) => Math.Log(chance) + logLikelihoods[0][state])];
        double[] next = new double[states];
        short[] cameFrom = new short[logLikelihoods.Count * states];
        for (int step = 1; step < logLikelihoods.Count; step++)
        {
            for (int to = 0; to < states; to++)
            {
                int source = 0;
                for (int from = 1; from < states; from++)
                {
                    if (best[from] + logSteps[(from * states) + to] > best[source] + logSteps[(source * states) + to])
                    {
                        source = from;
                    }
                }

                cameFrom[(step * states) + to] = (short)source;
                next[to] = best[source] + logSteps[(source * states) + to] + logLikelihoods[step][to];
            }

            (best, next) = (next, best);
        }

        int[] path = new int[logLikelihoods.Count];
        path[^1] = Array.IndexOf(best, best.Max());
        for (int step = path.Length - 1; step > 0; step--)
        {
            path[step - 1] = cameFrom[(step * states) + path[step]];
        }

        return (path, best.Max());
    }

    /// <summary>
    /// The chance of each state at each step given all steps (forward-backward), and the log likelihood.
    /// </summary>
    /// <param name="logLikelihoods">For each step, a value for each state.</param>
    /// <param name="stepCounts">[from, to]: the expected number of each step is added to this, if it is given.</param>
    public (double[][] Chances, double LogLikelihood) Smooth(
        IReadOnlyList<float[]> logLikelihoods,
        double[]? stepCounts = null
    )
    {
        int states = States;
        var (chances, evidence, logLikelihood) = Forward(logLikelihoods);
        double[] later = [.. Enumerable.Repeat(1.0, states)];
        double[] ahead = new double[states];
        for (int step = chances.Length - 2; step >= 0; step--)
        {
            for (int to = 0; to < states; to++)
            {
                ahead[to] = evidence[step + 1][to] * later[to];
            }

            for (int from = 0; from < states; from++)
            {
                later[from] = 0;
                for (int to = 0; to < states && chances[step][from] > 0; to++)
                {
                    double onward = Steps[(from * states) + to] * ahead[to];
                    later[from] += onward;
                    stepCounts?[(from * states) + to] += chances[step][from] * onward;
                }

                chances[step][from] *= later[from];
            }
        }

        return (chances, logLikelihood);
    }

    // Each step's likelihoods come back divided by what the filter expected of that step.
    private (double[][] Filtered, double[][] Evidence, double LogLikelihood) Forward(
        IReadOnlyList<float[]> logLikelihoods
    )
    {
        int states = States;
        double[][] filtered = new double[logLikelihoods.Count][];
        double[][] evidence = new double[logLikelihoods.Count][];
        double logLikelihood = 0;
        for (int step = 0; step < filtered.Length; step++)
        {
            double[] belief = filtered[step] = step == 0 ? [.. Initial] : Predict(filtered[step - 1]);
            double[] likelihoods = evidence[step] = new double[states];
            double highest = logLikelihoods[step].Max();
            double total = 0;
            for (int state = 0; state < states; state++)
            {
                likelihoods[state] = Math.Max(Math.Exp(logLikelihoods[step][state] - highest), SmallestLikelihood);
                belief[state] *= likelihoods[state];
                total += belief[state];
            }

            for (int state = 0; state < states; state++)
            {
                belief[state] = belief[state] > SmallestLikelihood * total ? belief[state] / total : 0;
                likelihoods[state] /= total;
            }

            logLikelihood += highest + Math.Log(total);
        }

        return (filtered, evidence, logLikelihood);
    }

    private double[] Predict(double[] belief)
    {
        double[] predicted = new double[belief.Length];
        for (int from = 0; from < belief.Length; from++)
        {
            var steps = Steps.AsSpan(from * belief.Length, belief.Length);
            for (int to = 0; to < steps.Length; to++)
            {
                predicted[to] += belief[from] * steps[to];
            }
        }

        return predicted;
    }
}
