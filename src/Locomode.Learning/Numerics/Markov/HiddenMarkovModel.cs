using Locomode.Data.Statistics;

namespace Locomode.Learning.Numerics.Markov;

/// <summary>A Markov chain whose states emit mixtures of Gaussians. A sequence is an array of points.</summary>
internal sealed record HiddenMarkovModel(MarkovChain Chain, Mixture[] States, Covariances Form)
{
    // A step that was possible stays possible, however seldom training took it.
    private const double LeastChance = 1e-7;

    /// <summary>A start for training: states from k-means clusters, any of which can follow any other.</summary>
    public static HiddenMarkovModel FullyConnected(
        float[][][] sequences,
        int states,
        int gaussians,
        int starts,
        Covariances form,
        SeededRandom random
    )
    {
        float[][] points = [.. sequences.SelectMany(sequence => sequence)];
        int[] owners = KMeans.Cluster(points, states, starts, random);
        var steps = Enumerable
            .Range(0, states * states)
            .Select(pair => ((pair % (states + 1) == 0 ? states : 0) + 1) / (2.0 * states));
        var chain = new MarkovChain([.. Enumerable.Repeat(1.0 / states, states)], [.. steps]);
        return new HiddenMarkovModel(chain, StartStates(points, owners, states, gaussians, starts, form, random), form);
    }

    /// <summary>
    /// A start for training: states passed in order with no skips, each given an equal part of each sequence.
    /// </summary>
    public static HiddenMarkovModel LeftToRight(
        float[][][] sequences,
        int states,
        int gaussians,
        int starts,
        Covariances form,
        SeededRandom random
    )
    {
        float[][] points = [.. sequences.SelectMany(sequence => sequence)];
        int[] owners =
        [
            .. sequences.SelectMany(one => one.Select((_, step) => Math.Min(step, step * states / one.Length))),
        ];
        double leaving = 1 / (((double)points.Length / sequences.Length / states) + 1);
        double[] steps = new double[states * states];
        for (int state = 0; state < states - 1; state++)
        {
            steps[(state * states) + state] = 1 - leaving;
            steps[(state * states) + state + 1] = leaving;
        }

        steps[^1] = 1;
        var chain = new MarkovChain([1, .. new double[states - 1]], steps);
        return new HiddenMarkovModel(chain, StartStates(points, owners, states, gaussians, starts, form, random), form);
    }

    public float[][] LogDensities(float[][] sequence) =>
        Array.ConvertAll(sequence, point => Array.ConvertAll(States, state => (float)state.LogDensity(point)));

    /// <summary>Trains until the rounds are up or the objective stops rising.</summary>
    /// <param name="sequences">What to learn from.</param>
    /// <param name="rounds">The most rounds.</param>
    /// <param name="viterbi">Whether to learn from the best path alone, or from all paths as Baum-Welch does.</param>
    /// <param name="afterRound">
    /// Told the objective, the log likelihood of the best or all paths, before each update.
    /// </param>
    public HiddenMarkovModel Train(float[][][] sequences, int rounds, bool viterbi, Action<double>? afterRound = null)
    {
        float[][] points = [.. sequences.SelectMany(sequence => sequence)];
        var model = this;
        double previous = double.NegativeInfinity;
        for (int round = 0; round < rounds; round++)
        {
            (model, double objective) = model.Round(sequences, points, viterbi);
            afterRound?.Invoke(objective);
            if (objective - previous < 1e-6 * points.Length)
            {
                break;
            }

            previous = objective;
        }

        return model;
    }

    private static Mixture[] StartStates(
        float[][] points,
        int[] owners,
        int states,
        int gaussians,
        int starts,
        Covariances form,
        SeededRandom random
    ) =>
        [
            .. Enumerable
                .Range(0, states)
                .Select(state => points.Where((_, point) => owners[point] == state).ToArray())
                .Select(own => Mixture.Start(own.Length > 0 ? own : points, gaussians, starts, form, random)),
        ];

    private (HiddenMarkovModel Improved, double Objective) Round(float[][][] sequences, float[][] points, bool viterbi)
    {
        int states = States.Length;
        double[] startCounts = new double[states];
        double[] stepCounts = new double[states * states];
        double[][] weights = [.. States.Select(_ => new double[points.Length])];
        double objective = 0;
        int point = 0;
        foreach (float[][] sequence in sequences)
        {
            float[][] logDensities = LogDensities(sequence);
            var (chances, logLikelihood) = viterbi
                ? Align(logDensities, stepCounts)
                : Chain.Smooth(logDensities, stepCounts);
            objective += logLikelihood;
            for (int state = 0; state < states; state++)
            {
                startCounts[state] += chances[0][state];
                for (int step = 0; step < chances.Length; step++)
                {
                    weights[state][point + step] = chances[step][state];
                }
            }

            point += sequence.Length;
        }

        var chain = new MarkovChain(
            Shares(startCounts, Chain.Initial),
            [.. stepCounts.Chunk(states).Zip(Chain.Steps.Chunk(states), Shares).SelectMany(row => row)]
        );
        return (
            new HiddenMarkovModel(chain, [.. States.Zip(weights, (one, own) => one.Improved(points, own, Form))], Form),
            objective
        );
    }

    private (double[][] Chances, double LogLikelihood) Align(float[][] logDensities, double[] stepCounts)
    {
        var (path, logLikelihood) = Chain.BestPath(logDensities);
        double[][] certain =
        [
            .. States.Select((_, state) => States.Select((_, other) => other == state ? 1.0 : 0).ToArray()),
        ];
        for (int step = 1; step < path.Length; step++)
        {
            stepCounts[(path[step - 1] * States.Length) + path[step]]++;
        }

        return ([.. path.Select(state => certain[state])], logLikelihood);
    }

    private static double[] Shares(double[] counts, double[] old)
    {
        double total = counts.Sum();
        double[] floored =
            total > 0 ? [.. counts.Zip(old, (count, was) => was > 0 ? Math.Max(count / total, LeastChance) : 0)] : old;
        double sum = floored.Sum();
        return [.. floored.Select(chance => chance / sum)];
    }
}
