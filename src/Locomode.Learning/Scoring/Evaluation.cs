using Locomode.Data.Recordings;

namespace Locomode.Learning.Scoring;

/// <summary>Scores for each person and for all of them together.</summary>
internal sealed class Evaluation
{
    private readonly Entry[] _entries;

    public Evaluation(IEnumerable<Entry> tallies)
    {
        // One entry for each side of each person is all that sums of evaluations need.
        _entries =
        [
            .. tallies.GroupBy(
                one => (one.Subject, one.Side),
                one => one.Tally,
                (key, own) => new Entry(key.Subject, key.Side, Tally.Sum(own))
            ),
        ];
        foreach (
            var side in _entries
                .Where(entry => entry.Side is not null)
                .GroupBy(entry => entry.Side!, entry => entry.Tally)
        )
        {
            BySide[side.Key] = new Scores(Tally.Sum(side));
        }

        foreach (var subject in _entries.GroupBy(entry => entry.Subject, entry => entry.Tally))
        {
            BySubject[subject.Key] = new Scores(Tally.Sum(subject));
        }

        Pooled = new Scores(Tally.Sum(BySubject.Values.Select(scores => scores.Tally)));
    }

    public SortedDictionary<string, Scores> BySubject { get; } = new(StringComparer.Ordinal);

    /// <summary>Empty unless the data set is mirrored.</summary>
    public SortedDictionary<string, Scores> BySide { get; } = new(StringComparer.Ordinal);

    public Scores Pooled { get; }

    /// <summary>Scores a model's live decisions, showing each recording's to an observer on any thread.</summary>
    public static Evaluation Of(
        Model model,
        IReadOnlyList<Recording> recordings,
        TrainingRun run,
        Action<Playback>? observe = null
    ) => new(run.Map(recordings.Count, index =>
            {
                var playback = Playback.Of(model, recordings[index]);
                observe?.Invoke(playback);
                return new Entry(recordings[index].Subject, recordings[index].Side, Scorer.Score(playback));
            }));

    public static Evaluation Sum(IEnumerable<Evaluation> parts) => new(parts.SelectMany(part => part._entries));

    /// <summary>That of one of the model's further columns of labels.</summary>
    public Evaluation OfOutput(string name) =>
        new(_entries.Select(entry => entry with { Tally = entry.Tally.Outputs[name] }));

    /// <summary>The standard deviation of a score over people; null for fewer than two.</summary>
    public double? Spread(Func<Scores, double?> score) => Deviation(BySubject.Values.Select(score));

    public static double? Deviation(IEnumerable<double?> scores)
    {
        double[] known = [.. scores.OfType<double>()];
        return known.Length < 2 ? null : MathNet.Numerics.Statistics.Statistics.StandardDeviation(known);
    }

    internal sealed record Entry(string Subject, string? Side, Tally Tally);
}
