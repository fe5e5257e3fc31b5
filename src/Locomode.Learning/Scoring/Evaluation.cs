using Locomode.Data;
using Locomode.Learning.Training;

namespace Locomode.Learning.Scoring;

/// <summary>Scores for each person and for all of them together.</summary>
internal sealed class Evaluation
{
    public Evaluation(IEnumerable<(string Subject, Tally Tally)> tallies)
    {
        foreach (var subject in tallies.GroupBy(tally => tally.Subject, tally => tally.Tally))
        {
            BySubject[subject.Key] = new Scores(Tally.Sum(subject));
        }

        Pooled = new Scores(Tally.Sum(BySubject.Values.Select(scores => scores.Tally)));
    }

    public SortedDictionary<string, Scores> BySubject { get; } = new(StringComparer.Ordinal);

    public Scores Pooled { get; }

    /// <summary>Scores a model's live decisions, showing each recording's to an observer on any thread.</summary>
    public static Evaluation Of(Model model, IReadOnlyList<Recording> recordings, TrainingRun run, Action<Playback>? observe = null) =>
        new(run.Map(recordings.Count, index =>
        {
            var playback = Playback.Of(model, recordings[index]);
            observe?.Invoke(playback);
            return (recordings[index].Subject, Scorer.Score(playback));
        }));

    public static Evaluation Sum(IEnumerable<Evaluation> parts) =>
        new(parts.SelectMany(part => part.BySubject.Select(subject => (subject.Key, subject.Value.Tally))));

    /// <summary>The standard deviation of a score over people; null for fewer than two.</summary>
    public double? Spread(Func<Scores, double?> score) => Deviation(BySubject.Values.Select(score));

    public static double? Deviation(IEnumerable<double?> scores)
    {
        double[] known = [.. scores.OfType<double>()];
        return known.Length < 2 ? null : MathNet.Numerics.Statistics.Statistics.StandardDeviation(known);
    }
}
