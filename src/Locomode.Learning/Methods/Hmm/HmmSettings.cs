using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Numerics.Markov;

namespace Locomode.Learning.Methods.Hmm;

/// <summary>The settings that the hidden Markov methods share, and the choice of sequences that they bound.</summary>
internal static class HmmSettings
{
    // Longer stretches are cut up, so that the ticks drawn come from many recordings.
    private const int LongestTicks = 1000;

    public static IEnumerable<Setting> With(string[] covariances, int rounds) =>
        [
            Setting.Choice("covariance", covariances, "full or diagonal"),
            Setting.Whole("rounds", rounds, 1, 1000, "the most rounds of training"),
            Setting.Whole("starts", 10, 1, 100, "k-means starts"),
            Setting.Number("least_variance", 0.001, 1e-8, 1, "floor of a Gaussian's variance, where a channel's is 1"),
            Setting.Whole("max_ticks", 40_000, 100, 100_000_000, "ticks drawn at random for each HMM to learn from"),
        ];

    public static Covariances Form(Settings settings) =>
        new(settings.Values["covariance"] == "full", settings.Number("least_variance"));

    /// <summary>Stretches of runs, at random, until the budget of ticks is spent.</summary>
    public static float[][][] Draw(
        IEnumerable<(TickRun Run, int Start, int End)> stretches,
        int size,
        Settings settings,
        TrainingRun run,
        SeededRandom random
    )
    {
        int budget = run.Scaled(settings.Whole("max_ticks"));
        List<float[][]> sequences = [];
        foreach (var (ticks, start, end) in random.Shuffled(stretches.SelectMany(Pieces)).TakeWhile(_ => budget > 0))
        {
            sequences.Add(ticks.Points(start, end));
            budget -= end - start;
        }

        // A label with nothing to learn from is modelled as a point that no standardised sample comes near.
        return sequences.Count > 0
            ? [.. sequences]
            :
            [
                [
                    [.. Enumerable.Repeat(1000f, size)],
                ],
            ];
    }

    /// <summary>Trains one model for each label in parallel, reporting as each is done.</summary>
    public static T[] ForEachLabel<T>(TrainingSet data, TrainingRun run, Func<int, SeededRandom, T> train)
    {
        int done = 0;
        return run.Map(data.Labels.Length, label =>
        {
            var model = train(label, new SeededRandom(run.Seed, label));
            run.Report((double)Interlocked.Increment(ref done) / data.Labels.Length);
            return model;
        });
    }

    private static IEnumerable<(TickRun Run, int Start, int End)> Pieces((TickRun Run, int Start, int End) stretch)
    {
        for (int start = stretch.Start; start < stretch.End; start += LongestTicks)
        {
            yield return (stretch.Run, start, Math.Min(stretch.End, start + LongestTicks));
        }
    }
}
