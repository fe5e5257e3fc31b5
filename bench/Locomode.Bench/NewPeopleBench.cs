using Locomode.Data.Recordings;
using Locomode.Learning;
using Locomode.Learning.Analysis.Gait;
using Locomode.Learning.Scoring;

namespace Locomode.Bench;

/// <summary>
/// On people left out: stride time for a phase set, and for a mode set the cases that a running mean puts at risk.
/// </summary>
internal static class NewPeopleBench
{
    public static void Run(HeldOut heldOut)
    {
        var (model, recordings) = heldOut;
        if (model.IsPhaseModel)
        {
            var decided = GaitAnalysis.Of(model, recordings);
            var truth = GaitAnalysis.Of(decided.Phases, recordings).BySubject;
            double[] errorsMs =
            [
                .. decided.BySubject.Zip(truth, (a, b) =>
                    1000 * Math.Abs(a.Analysis.StrideTimeS - b.Analysis.StrideTimeS ?? 1)
                ),
            ];
            Console.WriteLine(
                $"median stride time of {errorsMs.Length} people: mean error {errorsMs.Average():F1} ms, worst "
                    + $"{errorsMs.Max():F1} ms"
            );
            return;
        }

        var episodes = recordings
            .SelectMany(recording =>
                recording
                    .Episodes()
                    .Where(episode => episode.Label is not null && episode.Rows * recording.PeriodS > 3)
                    .Select(episode => recording.Slice(episode.Start, episode.End))
            )
            .GroupBy(episode => episode.Labels[0]!);
        var inContext = Evaluation.Of(model, recordings, new TrainingRun()).Pooled;
        Console.WriteLine("| mode | recall in the recordings | from a start in that mode | held for 3 minutes |");
        foreach (var mode in episodes.OrderBy(mode => mode.Key, StringComparer.Ordinal))
        {
            double? started = Evaluation.Of(model, [.. mode], new TrainingRun()).Pooled.Accuracy;
            double? held = Evaluation
                .Of(model, [.. mode.GroupBy(one => one.Subject).Select(Joined)], new TrainingRun())
                .Pooled.Accuracy;
            Console.WriteLine($"| {mode.Key} | {inContext.Recall(mode.Key):F1} | {started:F1} | {held:F1} |");
        }
    }

    // One person's episodes of a mode end to end, less their first and last half second.
    private static Recording Joined(IEnumerable<Recording> episodes)
    {
        Recording[] middles =
        [
            .. episodes.Select(one => one.Slice((int)(0.5 / one.PeriodS), one.Rows - (int)(0.5 / one.PeriodS))),
        ];
        var first = middles[0];
        int rows = (int)(180 / first.PeriodS);
        return first with
        {
            TimesS = [.. Enumerable.Range(0, rows).Select(row => row * first.PeriodS)],
            Values =
            [
                .. Enumerable
                    .Repeat(middles, 100)
                    .SelectMany(all => all)
                    .SelectMany(one => one.Values)
                    .Take(rows * first.Channels.Length),
            ],
            Labels = [.. Enumerable.Repeat(first.Labels[0], rows)],
        };
    }
}
