namespace Locomode.Learning.Scoring;

/// <summary>A method or setting in a comparison.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="BySubject">Each person's scores by their keys.</param>
internal sealed record Rival(string Name, IReadOnlyDictionary<string, Dictionary<string, double?>> BySubject)
{
    public static Rival Of(string name, Evaluation evaluation) => new(name, ScoresBySubject(evaluation));

    public static Dictionary<string, Dictionary<string, double?>> ScoresBySubject(Evaluation evaluation) =>
        evaluation.BySubject.ToDictionary(person => person.Key, person => person.Value.AllFigures);

    /// <summary>The keys of the scores that anyone has.</summary>
    public IEnumerable<string> Keys =>
        BySubject
            .Values.SelectMany(scores => scores)
            .Where(one => one.Value is not null)
            .Select(one => one.Key)
            .Distinct();

    public Dictionary<string, double?> Score(string key) =>
        BySubject.ToDictionary(person => person.Key, person => person.Value.GetValueOrDefault(key));

    public PairedDifference? Less(Rival other, string key) => PairedDifference.Of(Score(key), other.Score(key));
}

/// <summary>
/// Rivals on the same people, judged by accuracy or, where there are no labels, by their first error.
/// </summary>
internal sealed class Comparison
{
    private const string Accuracy = "accuracy";

    private Comparison(Rival[] rivals, string key)
    {
        Rivals = rivals;
        Key = key;
        Leader = rivals.MaxBy(rival => (HigherIsBetter ? 1 : -1) * rival.Score(key).Values.Average())!;
    }

    public Rival[] Rivals { get; }

    /// <summary>The score that they are judged by.</summary>
    public string Key { get; }

    public bool HigherIsBetter => Key == Accuracy;

    /// <summary>The one with the best mean over people.</summary>
    public Rival Leader { get; }

    /// <summary>Those that the leader does not beat by an interval that leaves out zero.</summary>
    public Rival[] Tied => [.. Rivals.Where(rival => !ReferenceEquals(rival, Leader) && !IsBeaten(rival))];

    /// <summary>Null unless there are several, with a score in common.</summary>
    public static Comparison? Of(IEnumerable<Rival> rivals)
    {
        Rival[] all = [.. rivals];
        string? key = all.Take(1)
            .SelectMany(first => first.Keys)
            .Where(key => key is Accuracy or "cycle_rmse" || key.EndsWith(".rmse", StringComparison.Ordinal))
            .OrderBy(key => key != Accuracy)
            .FirstOrDefault(key => all.All(rival => rival.Keys.Contains(key)));
        return all.Length > 1 && key is not null ? new Comparison(all, key) : null;
    }

    private bool IsBeaten(Rival rival) =>
        Leader.Less(rival, Key) is { } lead && (HigherIsBetter ? lead.Low > 0 : lead.High < 0);
}
