using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Fitting;

/// <summary>
/// A shorter training without some of the people, and its decisions on those. What needs people whom the model has not
/// seen is settled on it: the recipe, the confidence, the bands and the source of the cycle.
/// </summary>
/// <param name="Settings">Those that it was trained with.</param>
/// <param name="Model">What it gave.</param>
/// <param name="Playbacks">That model's decisions on the people held out.</param>
internal sealed record ValidationRun(Settings Settings, Model Model, Playback[] Playbacks)
{
    public const double Effort = 0.3;

    private const int MostRowsUsed = 100_000;

    /// <summary>Every third person. Null when no one can be held out and leave every label to learn.</summary>
    public static (TrainingSet Training, Recording[] HeldOut)? Split(
        IReadOnlyList<Recording> recordings,
        TrainingSet data
    )
    {
        var people = recordings.Subjects().EveryThird().ToHashSet();
        var training = data with { Runs = [.. data.Runs.Where(run => !people.Contains(run.Subject))] };
        var counts = data.Outputs.Labels.SelectMany(output => training.Only(output).LabelCounts());
        if (people.Count == 0 || counts.Contains(0))
        {
            return null;
        }

        Recording[] heldOut = [.. recordings.Where(recording => people.Contains(recording.Subject))];
        double share = Math.Min(1, MostRowsUsed / heldOut.Sum(recording => (double)recording.Rows));
        var used = heldOut
            .Where((_, index) => Math.Ceiling((index + 1) * share) > Math.Ceiling(index * share))
            .Select(one => one.Slice(0, Math.Min(one.Rows, MostRowsUsed)));
        return (training, [.. used]);
    }

    public static ValidationRun Of(Settings settings, Model model, Recording[] heldOut, TrainingRun run) =>
        new(settings, model, run.Map(heldOut.Length, index => Playback.Of(model, heldOut[index])));

    /// <summary>
    /// The decisions of one column of labels, beside the truth of that or of the one that it is a twin of.
    /// </summary>
    public Playback[] Of(LabelOutput output, LabelOutput truth) =>
        Array.ConvertAll(Playbacks, one => one.Of(output) with { Recording = one.Of(truth).Recording });

    public Scores Scores() => new(Tally.Sum(Playbacks.Select(Scorer.Score)));
}
