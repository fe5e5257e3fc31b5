using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Stages;

namespace Locomode.Learning.Fitting;

/// <summary>
/// Trains a method around a <see cref="ValidationRun"/>. The people held out of that choose the recipe first. Afterwards
/// the confidence and the bands are fitted to them, and the cycle is taken from whichever source does better on them.
/// </summary>
internal static class Calibration
{
    public static Model Train(
        IReadOnlyList<Recording> recordings,
        TrainingSet data,
        Settings settings,
        RecipeChoice.Fitter fit,
        TrainingRun run
    )
    {
        bool choosesCycle = data.Outputs.Cycle is { IsLearned: true, HasColumn: false } && settings.IsOpen("cycle");
        if (!settings.IsOn("calibrate") || ValidationRun.Split(recordings, data) is not var (training, heldOut))
        {
            if (settings.IsOn("calibrate") && data.Outputs.Targets is not [])
            {
                run.Warn(
                    "the bands are too narrow for a new person: too few people have every label for any to be held out"
                );
            }

            var alone = fit(data, settings.Settled(), run);
            return choosesCycle ? WithTimedCycle(alone, settings) : alone;
        }

        double share = 1 - (1 / (1 + (ValidationRun.Effort * RecipeChoice.Trainings(data, settings))));
        var choice = RecipeChoice.Make(training, heldOut, settings, fit, run.Part(0, share));
        var model = fit(data, choice.Settings, run.Part(share, 1));
        var tried = choice.Validation.Model;
        if (choosesCycle && !(CycleError(tried) < CycleError(WithTimedCycle(tried, settings))))
        {
            model = WithTimedCycle(model, settings);
        }

        var outputs = model.Parts.Outputs;
        foreach (string caution in outputs.Targets is [] ? [] : ScoringChecks.Baselines(choice.Validation.Scores()))
        {
            run.Warn($"on people held out of a shorter training, {caution}");
        }

        return new Model(
            model.Parts with
            {
                Outputs = outputs
                    .With<LabelOutput>(Calibrate)
                    .With<NumberOutput>(target => TargetFit.WithScaledBand(target, choice.Validation.Playbacks)),
            }
        );

        LabelOutput Calibrate(LabelOutput output) =>
            output.Labels.Length > 1
                ? output with
                {
                    Decoder = Calibrated(output.Decoder, choice.Labels[outputs.IndexOf(output)]),
                }
                : output;

        double? CycleError(Model one) => Evaluation.Of(one, heldOut, run).Pooled.CycleRmse;
    }

    // The model without the values of a cycle that it learned from its phases, which it times instead.
    private static Model WithTimedCycle(Model model, Settings settings)
    {
        var parts = model.Parts;
        var learned = parts.Outputs.ValuesOf(parts.Outputs.Cycle!);
        return new Model(
            parts with
            {
                Pipeline = new Pipeline(((IMultiOutput)settings.Method).Without(parts.Pipeline.Stages, learned)),
                Outputs = parts.Outputs.With<CycleOutput>(cycle => cycle with { Source = CycleSource.Timed }),
            }
        );
    }

    private static DecoderTables Calibrated(DecoderTables decoder, IEnumerable<Playback> playbacks)
    {
        var outcomes = playbacks.SelectMany(Outcomes).ToArray();
        var (slope, offset) = LogisticFit.Of(outcomes);
        return decoder with { ConfidenceSlope = (float)slope, ConfidenceOffset = (float)offset };
    }

    private static IEnumerable<(double LogOdds, bool Right)> Outcomes(Playback playback)
    {
        int labels = playback.Output.Labels.Length;
        foreach (var (row, decision) in playback.Decisions.Index())
        {
            if (decision.Status != DecisionStatus.Fault && playback.Recording.IncludedLabel(row) is string label)
            {
                float logOdds = Decoder.LogOdds(
                    playback.Probabilities.AsSpan(row * labels, labels),
                    decision.LabelIndex
                );
                yield return (logOdds, decision.Label == label);
            }
        }
    }
}
