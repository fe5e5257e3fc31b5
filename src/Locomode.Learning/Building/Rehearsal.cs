using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Training;

namespace Locomode.Learning.Building;

/// <summary>
/// Calibrates the confidence. A model is surer of the people it has seen than it deserves to be of anyone else, so a
/// shorter training is run without some of them, and the confidence is fitted to how often it is right on those.
/// </summary>
internal sealed class Rehearsal(TrainingSet training, Recording[] heldOut)
{
    public const double Effort = 0.3;

    private const int MostRowsUsed = 100_000;

    /// <summary>Null when no one can be held out and leave every label to learn.</summary>
    public static Rehearsal? Plan(IReadOnlyList<Recording> recordings, TrainingSet data)
    {
        string[] subjects = recordings.Subjects();
        var heldOut = subjects.Where((_, index) => index % 3 == 1).ToHashSet();
        var training = data with { Runs = [.. data.Runs.Where(run => !heldOut.Contains(run.Subject))] };
        return heldOut.Count > 0 && training.TargetCounts().All(count => count > 0)
            ? new Rehearsal(training, [.. recordings.Where(recording => heldOut.Contains(recording.Subject))])
            : null;
    }

    public Model Calibrate(Model model, Func<TrainingSet, TrainingRun, Model> fit, TrainingRun run)
    {
        var understudy = fit(training, run with { Effort = Effort, Warn = _ => { } });
        double share = Math.Min(1, MostRowsUsed / heldOut.Sum(recording => (double)recording.Rows));
        Recording[] used =
        [
            .. heldOut.Where((_, index) => Math.Ceiling((index + 1) * share) > Math.Ceiling(index * share)),
        ];
        var outcomes = run.Map(used.Length, index => Outcomes(understudy, used[index]));
        var (slope, offset) = LogisticFit.Of([.. outcomes.SelectMany(outcome => outcome)]);
        var decoder = model.Parts.Decoder with { ConfidenceSlope = (float)slope, ConfidenceOffset = (float)offset };
        return new Model(model.Parts with { Decoder = decoder });
    }

    private static List<(double LogOdds, bool Right)> Outcomes(Model model, Recording recording)
    {
        var recognizer = new Recognizer(model);
        List<(double, bool)> outcomes = [];
        for (int row = 0; row < Math.Min(recording.Rows, MostRowsUsed); row++)
        {
            var decision = recognizer.Step(recording.TimesS[row], recording.Sample(row));
            if (decision.Status != DecisionStatus.Fault && recording.Target(row) is string label)
            {
                outcomes.Add((Decoder.LogOdds(recognizer.Probabilities, decision.LabelIndex), decision.Label == label));
            }
        }

        return outcomes;
    }
}
