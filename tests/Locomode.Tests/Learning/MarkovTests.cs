using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Methods.Hmm;
using Locomode.Learning.Numerics.Markov;
using Locomode.Stages;

namespace Locomode.Tests.Learning;

public class MarkovTests
{
    private readonly SeededRandom _random = new(1);

    [Fact]
    public void Likelihoods_paths_and_posteriors_match_enumerating_every_path()
    {
        for (int trial = 0; trial < 20; trial++)
        {
            var chain = RandomChain(3);
            float[][] densities = RandomDensities(1 + (trial % 6), 3);
            var paths = AllPaths(chain, densities);
            double total = paths.Sum(path => path.Chance);
            double[] stepCounts = new double[9];
            var (chances, logLikelihood) = chain.Smooth(densities, stepCounts);
            Assert.Equal(Math.Log(total), logLikelihood, 1e-5);
            Assert.Equal(paths.MaxBy(path => path.Chance).States, chain.BestPath(densities).Path);
            Assert.Equal(Math.Log(paths.Max(path => path.Chance)), chain.BestPath(densities).LogLikelihood, 1e-9);
            Assert.All(chances.Index(), step =>
                Assert.Equal(
                    paths.Where(path => path.States[step.Index] == 1).Sum(path => path.Chance) / total,
                    step.Item[1],
                    1e-5
                )
            );
            Assert.Equal(
                paths.Sum(p => p.Chance * p.States.Zip(p.States.Skip(1)).Count(step => step == (1, 2))) / total,
                stepCounts[5],
                1e-5
            );
        }
    }

    [Fact]
    public void The_window_stage_matches_enumerating_every_path_of_each_window()
    {
        MarkovChain[] chains = [RandomChain(3), RandomChain(3)];
        var stage = new WindowHmmStage(
            FloatTensor.Of(chains.SelectMany(c => c.Initial), 2, 3),
            FloatTensor.Of(chains.SelectMany(c => c.Steps), 2, 3, 3),
            4,
            1
        );
        float[][] ticks = RandomDensities(11, 6);
        (float[] state, float[] output) = (new float[stage.StateSize], new float[2]);
        for (int tick = 0; tick < ticks.Length; tick++)
        {
            stage.Step(ticks[tick], output, state, tick);
            var expected = chains.Select(
                (chain, label) =>
                    (float)
                        Math.Log(
                            AllPaths(
                                    chain,
                                    [.. ticks[Math.Max(0, tick - 3)..(tick + 1)].Select(all => all[(3 * label)..][..3])]
                                )
                                .Sum(p => p.Chance)
                        )
            );
            Reference.Close(expected, output, 1e-4);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Densities_match_the_textbook_formula_in_training_and_in_the_stage(bool full)
    {
        // Mean (1, 0), variances 2.5, covariance 1.5.
        float[][] points =
        [
            [3, 2],
            [-1, -2],
            [2, -1],
            [0, 1],
        ];
        var gaussian = Gaussian.Fit(points, [1, 1, 1, 1], new Covariances(full, 1e-6));
        double covariance = full ? 1.5 : 0;
        double determinant = 6.25 - (covariance * covariance);
        double expected =
            -Math.Log(Math.Tau * Math.Sqrt(determinant)) - ((2.5 + (2.5 * 9) - (2 * covariance * 3)) / determinant / 2);
        Assert.Equal(expected, gaussian.LogDensity([2, 3]), 1e-9);
        var stage = Mixture.ToStage([new Mixture([gaussian, gaussian], [Math.Log(0.3), Math.Log(0.7)])]);
        Assert.Equal(expected, stage.Apply([2, 3])[0], 1e-5);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Training_never_lowers_its_objective_even_on_degenerate_data(bool viterbi, bool full)
    {
        // A constant channel, a clipped one and a copy; with one segment shorter than the states.
        float[][][] sequences =
        [
            .. Simulate(30, 25).Select(one => one.Select(p => new[] { p[0], 4, Math.Min(p[1], 0), p[0] }).ToArray()),
        ];
        sequences[0] = sequences[0][..1];
        var form = new Covariances(full, 1e-3);
        foreach (var start in new[] { HiddenMarkovModel.LeftToRight, HiddenMarkovModel.FullyConnected })
        {
            List<double> objectives = [];
            start(sequences, 3, 2, 2, form, _random).Train(sequences, 25, viterbi, objectives.Add);
            Assert.True(objectives[^1] > objectives[0] + 1);
            Assert.All(objectives.Zip(objectives.Skip(1)), round =>
                Assert.True(round.Second >= round.First - 1e-3, $"{round}")
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Known_parameters_are_recovered(bool viterbi)
    {
        float[][][] sequences = Simulate(40, 200);
        var model = HiddenMarkovModel
            .FullyConnected(sequences, 2, 1, 3, new Covariances(true, 1e-6), _random)
            .Train(sequences, 30, viterbi);
        int low = model.States[0].Gaussians[0].Mean[0] < 0 ? 0 : 1;
        Reference.Close([-2, 1], model.States[low].Gaussians[0].Mean.Select(mean => (float)mean), 0.06);
        Reference.Close([2, -1], model.States[1 - low].Gaussians[0].Mean.Select(mean => (float)mean), 0.06);
        Assert.Equal(-Math.Log(Math.Tau * 0.5), model.States[low].Gaussians[0].LogPeak, 0.05);
        Assert.Equal(0.9, model.Chain.Steps[3 * low], 0.02);
        Assert.Equal(0.8, model.Chain.Steps[3 * (1 - low)], 0.02);
    }

    [Fact]
    public void States_with_fewer_samples_than_channels_or_never_left_or_never_reached_stay_finite()
    {
        float[][][] sequences =
        [
            [
                [1, 2, 3, 4, 5],
            ],
            [
                [1, 2, 3, 4, 6],
                [0, 0, 0, 0, 0],
            ],
        ];
        var model = HiddenMarkovModel
            .LeftToRight(sequences, 4, 5, 2, new Covariances(true, 1e-3), _random)
            .Train(sequences, 5, viterbi: true);
        Assert.All(model.Chain.Steps.Chunk(4), row => Assert.Equal(1, row.Sum(), 1e-9));
        Assert.All(Mixture.ToStage(model.States).Apply([9, 9, 9, 9, 9]), density =>
            Assert.True(float.IsFinite(density))
        );
        Assert.Equal([0, 1], model.Chain.BestPath(model.LogDensities(sequences[1])).Path);
    }

    [Fact]
    public void States_are_named_by_the_best_of_all_pairings()
    {
        int[][] pairings = [.. Sequences(5, 5).Where(columns => columns.Distinct().Count() == 5)];
        for (int trial = 0; trial < 50; trial++)
        {
            long[,] gains = new long[5, 5];
            Enumerable.Range(0, 25).ToList().ForEach(cell => gains[cell / 5, cell % 5] = _random.Below(100));
            Assert.Equal(pairings.Max(Total), Total(Assignment.Best(gains)));

            long Total(int[] columns) => columns.Select((column, row) => gains[row, column]).Sum();
        }
    }

    [Fact]
    public void Chmm_learns_the_same_states_whatever_the_labels_say()
    {
        Recording[] reversed =
        [
            .. Lab.Recordings().Select(recording => recording with { Labels = [.. recording.Labels.Reverse()] }),
        ];
        Assert.Equal(Means(Lab.Trained("chmm")), Means(Lab.Train(reversed, "chmm")));

        static float[] Means(Model model) => [.. model.Parts.Pipeline.ToRecords()[^1].Tensors["means"].Values.Order()];
    }

    private static IEnumerable<int[]> Sequences(int length, int choices) =>
        length == 0
            ?
            [
                [],
            ]
            : Sequences(length - 1, choices)
                .SelectMany(start => Enumerable.Range(0, choices).Select(last => (int[])[.. start, last]));

    private static List<(int[] States, double Chance)> AllPaths(MarkovChain chain, float[][] densities) =>
        [
            .. Sequences(densities.Length, chain.States)
                .Select(path =>
                    (
                        path,
                        path.Index()
                            .Aggregate(1.0, (chance, step) =>
                                chance
                                * Math.Exp(densities[step.Index][step.Item])
                                * (
                                    step.Index == 0
                                        ? chain.Initial[step.Item]
                                        : chain.Steps[(path[step.Index - 1] * chain.States) + step.Item]
                                )
                            )
                    )
                ),
        ];

    private MarkovChain RandomChain(int states) =>
        new(Chances(states), [.. Enumerable.Range(0, states).SelectMany(_ => Chances(states))]);

    private double[] Chances(int count)
    {
        double[] weights = [.. Enumerable.Range(0, count).Select(_ => _random.Uniform())];
        return [.. weights.Select(weight => weight / weights.Sum())];
    }

    private float[][] RandomDensities(int steps, int states) =>
        [.. Enumerable.Range(0, steps * states).Select(_ => (float)_random.Normal(3)).Chunk(states)];

    // Two states that stay with chances 0.9 and 0.8, at (-2, 1) and (2, -1), with deviations 1 and 0.5.
    private float[][][] Simulate(int sequences, int length)
    {
        int side = -1;
        return [.. Enumerable.Range(0, sequences * length).Select(_ => Next()).Chunk(length)];

        float[] Next()
        {
            side *= _random.Chance(side < 0 ? 0.9 : 0.8) ? 1 : -1;
            return [(float)((2 * side) + _random.Normal()), (float)(-side + _random.Normal(0.5))];
        }
    }
}
