using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Stages;

namespace Locomode.Learning.Fitting;

/// <summary>
/// Settles what needs people whom the model has not seen. A shorter training is run without some of them. The
/// confidence is fitted to how often that is right on those, and the cycle taken from whichever source does better.
/// </summary>
internal sealed class Calibration(TrainingSet training, Recording[] heldOut, Settings settings)
{
    public const double Effort = 0.3;

    private const int MostRowsUsed = 100_000;

    /// <summary>Null when no one can be held out and leave every label to learn.</summary>
    public static Calibration? Plan(IReadOnlyList<Recording> recordings, TrainingSet data, Settings settings)
    {
        string[] subjects = recordings.Subjects();
        var heldOut = subjects.Where((_, index) => index % 3 == 1).ToHashSet();
        var training = data with { Runs = [.. data.Runs.Where(run => !heldOut.Contains(run.Subject))] };
        var counts = data.Outputs.Labels.SelectMany(output => training.Only(output).LabelCounts());
        return heldOut.Count > 0 && counts.All(count => count > 0)
            ? new Calibration(
                training,
                [.. recordings.Where(recording => heldOut.Contains(recording.Subject))],
                settings
            )
            : null;
    }

    /// <summary>
    /// The model without the outputs of a cycle that it learned from its phases, which it times instead.
    /// </summary>
    public static Model WithTimedCycle(Model model, Settings settings)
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

    /// <param name="model">The model of all the people.</param>
    /// <param name="fit">Trains as it was trained.</param>
    /// <param name="choosesCycle">Whether its learned cycle is to be kept only if that beats timing the phases.</param>
    /// <param name="run">The run.</param>
    public Model Apply(Model model, Func<TrainingSet, TrainingRun, Model> fit, bool choosesCycle, TrainingRun run)
    {
        var validationModel = fit(training, run with { Effort = Effort, Warn = _ => { } });
        double share = Math.Min(1, MostRowsUsed / heldOut.Sum(recording => (double)recording.Rows));
        Recording[] used =
        [
            .. heldOut
                .Where((_, index) => Math.Ceiling((index + 1) * share) > Math.Ceiling(index * share))
                .Select(one => one.Slice(0, Math.Min(one.Rows, MostRowsUsed))),
        ];
        if (choosesCycle && !(CycleError(validationModel) < CycleError(WithTimedCycle(validationModel, settings))))
        {
            model = WithTimedCycle(model, settings);
        }

        var playbacks = run.Map(used.Length, index => Playback.Of(validationModel, used[index]));
        var outputs = model.Parts.Outputs;
        return new Model(model.Parts with { Outputs = outputs.With<LabelOutput>(Calibrate) });

        LabelOutput Calibrate(LabelOutput output)
        {
            var tried = validationModel.Parts.Outputs.Labels[outputs.IndexOf(output)];
            return output.Labels.Length > 1
                ? output with
                {
                    Decoder = Calibrated(output.Decoder, playbacks.Select(one => one.Of(tried))),
                }
                : output;
        }

        double? CycleError(Model one) => Evaluation.Of(one, used, run).Pooled.CycleRmse;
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
