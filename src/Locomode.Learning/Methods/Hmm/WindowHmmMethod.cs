using Locomode.Data.Roles;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Markov;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Hmm;

/// <summary>
/// Beil et al.: quaternions become roll, pitch and yaw, every channel is differenced, and a fully connected HMM of
/// Gaussian states is fitted by Baum-Welch to each label's windows; the likeliest HMM names each new window. It takes
/// any channels. The paper's recordings hold one motion each; here a window belongs to the label at its end.
/// </summary>
internal sealed class WindowHmmMethod : Method
{
    public override string Name => "window-hmm";

    public override string Summary => "a fully connected HMM for each label, on windows of differences (Beil et al.)";

    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Whole("states", 14, 1, 64, "states for each label"),
            Setting.Number("window_ms", 300, 1, 10_000, "length of a window"),
            Setting.Number("step_ms", 10, 1, 10_000, "time from one window to the next"),
            Setting.Switch("differences", true, "use each channel's change from tick to tick instead of its value"),
            .. HmmSettings.With(["diagonal", "full"], rounds: 20),
        ];

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        int states = settings.Whole("states");
        int length = settings.Ticks("window_ms", data.TickRateHz);
        var conditioning = Condition(data, settings, run);
        int size = conditioning[^1].OutputSize;
        var runs = data.Runs.Through(conditioning, run);
        var windows = new Windows(runs, new WindowStage(size, length, hop: 1))
            .Labelled()
            .ToLookup(window => window.Class);
        var models = HmmSettings.ForEachLabel(data, run, (label, random) =>
        {
            var stretches = windows[label]
                .Select(w => (runs[w.Run], Math.Max(0, w.LastTick + 1 - length), w.LastTick + 1));
            float[][][] sequences = HmmSettings.Draw(stretches, size, settings, run, random);
            return HiddenMarkovModel
                .FullyConnected(sequences, states, 1, settings.Whole("starts"), HmmSettings.Form(settings), random)
                .Train(sequences, settings.Whole("rounds"), viterbi: false);
        });
        var likelihoods = new WindowHmmStage(
            FloatTensor.Of(models.SelectMany(model => model.Chain.Initial), models.Length, states),
            FloatTensor.Of(models.SelectMany(model => model.Chain.Steps), models.Length, states, states),
            length,
            settings.Ticks("step_ms", data.TickRateHz)
        );
        return new MethodResult(
            [.. conditioning, Mixture.ToStage([.. models.SelectMany(model => model.States)]), likelihoods],
            length / data.TickRateHz
        );
    }

    private static List<Stage> Condition(TrainingSet data, Settings settings, TrainingRun run)
    {
        int[] quaternions = [.. Axes.Quaternions(data.Channels).SelectMany(quaternion => quaternion)];
        int[] plain = [.. Enumerable.Range(0, data.Channels.Length).Except(quaternions)];
        int angles = 3 * quaternions.Length / 4;
        List<Stage> stages = [];
        if (angles > 0)
        {
            stages.Add(new EulerStage([.. plain, .. quaternions], quaternions.Length / 4));
        }

        if (settings.IsOn("differences"))
        {
            stages.Add(
                new DifferenceStage([.. new float[plain.Length], .. Enumerable.Repeat(MathF.Tau, angles)], false)
            );
        }

        var runs = stages.Count > 0 ? data.Runs.Through(stages, run) : data.Runs;
        var blocks = runs.SelectMany(ticks => ticks.Usable().Select(usable => ticks.Block(usable.Start, usable.End)));
        return [.. stages, Conditioning.Standardize(blocks, plain.Length + angles)];
    }
}
