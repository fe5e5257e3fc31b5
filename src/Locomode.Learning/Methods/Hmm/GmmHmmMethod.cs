using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Markov;

namespace Locomode.Learning.Methods.Hmm;

/// <summary>
/// Zhu et al. (2024): a left-to-right HMM with Gaussian mixtures for each label, started by k-means on an even
/// division of its episodes and refined by Viterbi training. It takes any channels. The paper only classifies cut
/// segments; here the HMMs are also chained, each one's last state to the others' first, so that the decoder streams.
/// </summary>
internal sealed class GmmHmmMethod : Method
{
    public override string Name => "gmm-hmm";

    public override string Summary => "a left-to-right HMM of Gaussian mixtures for each label (Zhu et al., 2024)";

    protected override bool SmoothsByDefault => true;

    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Whole("states", 2, 1, 32, "states for each label"),
            Setting.Whole("mixtures", 5, 1, 64, "Gaussians for each state"),
            .. HmmSettings.With(["full", "diagonal"], rounds: 30),
        ];

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        int states = settings.Whole("states");
        var standardize = data.Standardize();
        var runs = data.Runs.Through([standardize], run);
        var models = HmmSettings.ForEachLabel(data, run, (label, random) =>
        {
            var episodes = runs.SelectMany(ticks =>
                ticks.Episodes().Where(episode => episode.Label == label).Select(e => (ticks, e.Start, e.End))
            );
            float[][][] sequences = HmmSettings.Draw(episodes, data.Channels.Length, settings, run, random);
            var model = HiddenMarkovModel
                .LeftToRight(
                    sequences,
                    states,
                    settings.Whole("mixtures"),
                    settings.Whole("starts"),
                    HmmSettings.Form(settings),
                    random
                )
                .Train(sequences, settings.Whole("rounds"), viterbi: true);
            return (model.States, Leaving: Leaving(model, sequences));
        });
        return new MethodResult(
            [standardize, Mixture.ToStage([.. models.SelectMany(model => model.States)])],
            WarmupS: 0.2
        )
        {
            Chain = new StateChain(states, [.. models.SelectMany(model => model.Leaving)]),
        };
    }

    // Within a segment the last state is never left. In a stream it is, once for each segment that reached it.
    private static double[] Leaving(HiddenMarkovModel model, float[][][] sequences)
    {
        int last = model.States.Length - 1;
        int[] stays =
        [
            .. sequences.Select(one =>
                model.Chain.BestPath(model.LogDensities(one)).Path.Count(state => state == last)
            ),
        ];
        double leavingLast = (stays.Count(ticks => ticks > 0) + 0.5) / (stays.Sum() + 1);
        return
        [
            .. Enumerable
                .Range(0, last)
                .Select(state => model.Chain.Steps[(state * (last + 1)) + state + 1])
                .Append(leavingLast)
                .Select(chance => Math.Clamp(chance, 1e-4, 0.99)),
        ];
    }
}
