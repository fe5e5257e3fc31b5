using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Markov;

namespace Locomode.Learning.Methods.Hmm;

/// <summary>
/// The unsupervised baseline of Zhu et al. (2024): one HMM of Gaussian mixtures with as many states as there are
/// labels, by Viterbi training. Labels only name the states afterwards. It takes any channels. The paper cuts its
/// data into strides first, which takes labels; here the states start as k-means clusters and learn their own order.
/// </summary>
internal sealed class ChmmMethod : Method
{
    public override string Name => "chmm";

    public override string Summary =>
        "one HMM with a state for each label, trained without labels (baseline of Zhu et al., 2024)";

    protected override bool SmoothsByDefault => true;

    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Whole("mixtures", 3, 1, 64, "Gaussians for each state"),
            .. HmmSettings.With(["full", "diagonal"], rounds: 30),
        ];

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        if (data.Loop.Length == 0)
        {
            run.Warn(
                "chmm never sees the labels, and its states follow the phases of the stride; "
                    + "these labels are modes, so expect it to name them little better than chance"
            );
        }

        int states = data.Labels.Length;
        int rounds = settings.Whole("rounds");
        var standardize = data.Standardize();
        var runs = data.Runs.Through([standardize], run);
        var random = new SeededRandom(run.Seed);
        (TickRun Run, int Start, int End)[] stretches =
        [
            .. runs.SelectMany(ticks => ticks.Usable().Select(usable => (ticks, usable.Start, usable.End))),
        ];
        float[][][] sequences = HmmSettings.Draw(stretches, data.Channels.Length, settings, run, random);
        double round = 0;
        var model = HiddenMarkovModel
            .FullyConnected(
                sequences,
                states,
                settings.Whole("mixtures"),
                settings.Whole("starts"),
                HmmSettings.Form(settings),
                random
            )
            .Train(sequences, rounds, viterbi: true, _ => run.Report(++round / rounds));

        int[] stateOf = Assignment.Best(Agreement(model, stretches, run));
        double[,] successors = new double[states, states];
        for (int pair = 0; pair < states * states; pair++)
        {
            successors[pair / states, pair % states] = model.Chain.Steps[
                (stateOf[pair / states] * states) + stateOf[pair % states]
            ];
        }

        double[] leaving =
        [
            .. Enumerable.Range(0, states).Select(label => Math.Clamp(1 - successors[label, label], 1e-4, 0.99)),
        ];
        return new MethodResult(
            [standardize, Mixture.ToStage([.. stateOf.Select(state => model.States[state])])],
            WarmupS: 0.2
        )
        {
            Chain = new StateChain(1, leaving, successors),
        };
    }

    // [label, state]: the ticks with that label which the best path spends in that state.
    private static long[,] Agreement(
        HiddenMarkovModel model,
        (TickRun Run, int Start, int End)[] stretches,
        TrainingRun run
    )
    {
        int[][] paths = run.Map(stretches.Length, index =>
        {
            var (ticks, start, end) = stretches[index];
            return model.Chain.BestPath(model.LogDensities(ticks.Points(start, end))).Path;
        });
        long[,] agreement = new long[model.States.Length, model.States.Length];
        foreach (var ((ticks, start, end), path) in stretches.Zip(paths))
        {
            foreach (var (label, state) in ticks.TaughtLabels[start..end].Zip(path).Where(pair => pair.First >= 0))
            {
                agreement[label, state]++;
            }
        }

        return agreement;
    }
}
