using Locomode.Data;

namespace Locomode.Learning.Scoring;

/// <summary>The counts and scores of a model's transitions, after tables 5 to 9 of Shen et al. (2024).</summary>
internal sealed class TransitionTally
{
    /// <summary>Stands for no transition.</summary>
    public const string Steady = "steady";

    /// <summary>The course around a change is counted in steps of this length.</summary>
    public const int StepMs = 100;

    /// <summary>So many steps either side of the change.</summary>
    public const int Steps = 15;

    /// <summary>Samples by their true transition and the one that was reported.</summary>
    public Dictionary<(string Truth, string Decision), long> Confusion { get; } = [];

    /// <summary>Steady samples whose label is right, whatever is reported beside it.</summary>
    public Hits SteadyLabels { get; set; }

    /// <summary>Steady samples whose label is right, with no transition reported.</summary>
    public Hits SteadyAnswers { get; set; }

    /// <summary>For each step from before a transition's change to after it, the samples with one reported.</summary>
    public Hits[] ReportedAroundChange { get; } = new Hits[2 * Steps];

    /// <summary>Steady, and then every transition that is true or reported somewhere.</summary>
    public string[] Labels =>
        [
            Steady,
            .. Names.Sorted(Confusion.Keys.SelectMany(pair => new[] { pair.Truth, pair.Decision }).Except([Steady])),
        ];

    public (string Key, double? Value)[] Figures
    {
        get
        {
            long all = Count((_, _) => true);
            long changing = Count((truth, _) => truth != Steady);
            long reported = Count((_, decision) => decision != Steady);
            long noticed = Count((truth, decision) => truth != Steady && decision != Steady);
            long named = Count((truth, decision) => truth != Steady && decision == truth);
            return
            [
                ("accuracy", new Hits(SteadyAnswers.Right + named, all).Percent),
                ("steady_accuracy", SteadyAnswers.Percent),
                ("transition_accuracy", new Hits(named, changing).Percent),
                ("gate_accuracy", new Hits(noticed + Count(Steady, Steady), all).Percent),
                ("gate_recall", new Hits(noticed, changing).Percent),
                ("gate_precision", new Hits(noticed, reported).Percent),
                ("mode_accuracy", SteadyLabels.Percent),
                ("kind_accuracy", new Hits(named, noticed).Percent),
            ];
        }
    }

    public long Count(string truth, string decision) => Confusion.GetValueOrDefault((truth, decision));

    public long Support(string label) => Count((truth, _) => truth == label);

    public double? Recall(string label) => new Hits(Count(label, label), Support(label)).Percent;

    public double? Precision(string label) =>
        new Hits(Count(label, label), Count((_, decision) => decision == label)).Percent;

    public void Add(string truth, string decision, long samples) =>
        Confusion[(truth, decision)] = Count(truth, decision) + samples;

    public void Add(TransitionTally other)
    {
        foreach (var ((truth, decision), samples) in other.Confusion)
        {
            Add(truth, decision, samples);
        }

        SteadyLabels += other.SteadyLabels;
        SteadyAnswers += other.SteadyAnswers;
        for (int step = 0; step < ReportedAroundChange.Length; step++)
        {
            ReportedAroundChange[step] += other.ReportedAroundChange[step];
        }
    }

    private long Count(Func<string, string, bool> passes) =>
        Confusion.Where(cell => passes(cell.Key.Truth, cell.Key.Decision)).Sum(cell => cell.Value);
}
