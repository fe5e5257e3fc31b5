namespace Locomode.Learning.Scoring;

/// <summary>The counts behind the scores. Tallies of recordings add up to those of people, folds and sets.</summary>
internal sealed class Tally
{
    public const int ConfidenceBins = 10;

    /// <summary>Samples by true label and decision.</summary>
    public Dictionary<(string Truth, string Decision), long> Confusion { get; } = [];

    /// <summary>The errors that the rules call costly, each with the longest time that it went on.</summary>
    public OrderedDictionary<(string Truth, string Decision), (float Cost, double LongestS)> Costly { get; } = [];

    public Hits Steady { get; set; }

    public Hits NearTransition { get; set; }

    /// <summary>By <see cref="DecisionReason"/>.</summary>
    public Hits[] ByReason { get; } = new Hits[DecisionNames.Reasons.Length];

    /// <summary>Samples that the model could judge, by tenths of confidence.</summary>
    public Hits[] ByConfidence { get; } = new Hits[ConfidenceBins];

    public double[] ConfidenceSums { get; } = new double[ConfidenceBins];

    /// <summary>Whole episodes, when a protocol decides once for each.</summary>
    public Hits Segments { get; set; }

    public double SteadyS { get; set; }

    public long FalseSwitches { get; set; }

    public List<LabelChange> Changes { get; } = [];

    /// <summary>Null unless the model reports transitions.</summary>
    public TransitionTally? Transitions { get; set; }

    public bool HasPhases { get; set; }

    /// <summary>In strides.</summary>
    public ErrorTally Cycle { get; } = new();

    public OrderedDictionary<string, ErrorTally> Targets { get; } = [];

    /// <summary>Each further column of labels.</summary>
    public OrderedDictionary<string, Tally> Outputs { get; } = [];

    /// <summary>For a model of modes and phases, the phase at whose start each step's mode is scored.</summary>
    public string? StepEvent { get; set; }

    public Hits SteadySteps { get; set; }

    public Hits TransitionalSteps { get; set; }

    public Dictionary<string, RocCurve> Curves { get; } = [];

    public static Tally Sum(IEnumerable<Tally> tallies)
    {
        var sum = new Tally();
        foreach (var tally in tallies)
        {
            sum.Add(tally);
        }

        return sum;
    }

    /// <summary>The samples whose status passes a test.</summary>
    public Hits Where(Func<DecisionStatus, bool> passes) =>
        ByReason.Where((_, reason) => passes(((DecisionReason)reason).Status())).Aggregate((sum, hits) => sum + hits);

    public RocCurve Curve(string label) => Curves.TryGetValue(label, out var curve) ? curve : Curves[label] = new();

    public void Count(string truth, string decision, long samples) =>
        Confusion[(truth, decision)] = Confusion.GetValueOrDefault((truth, decision)) + samples;

    public void Add(Tally other)
    {
        foreach (var ((truth, decision), samples) in other.Confusion)
        {
            Count(truth, decision, samples);
        }

        for (int reason = 0; reason < ByReason.Length; reason++)
        {
            ByReason[reason] += other.ByReason[reason];
        }

        for (int bin = 0; bin < ConfidenceBins; bin++)
        {
            ByConfidence[bin] += other.ByConfidence[bin];
            ConfidenceSums[bin] += other.ConfidenceSums[bin];
        }

        foreach (var (label, curve) in other.Curves)
        {
            Curve(label).Add(curve);
        }

        foreach (var (error, (cost, longestS)) in other.Costly)
        {
            Costly[error] = (cost, Math.Max(longestS, Costly.GetValueOrDefault(error).LongestS));
        }

        Steady += other.Steady;
        NearTransition += other.NearTransition;
        Segments += other.Segments;
        SteadyS += other.SteadyS;
        FalseSwitches += other.FalseSwitches;
        Changes.AddRange(other.Changes);
        HasPhases |= other.HasPhases;
        if (other.Transitions is not null)
        {
            Transitions ??= new TransitionTally();
            Transitions.Add(other.Transitions);
        }

        Cycle.Add(other.Cycle);
        StepEvent ??= other.StepEvent;
        SteadySteps += other.SteadySteps;
        TransitionalSteps += other.TransitionalSteps;
        foreach (var (name, errors) in other.Targets)
        {
            Targets.TryAdd(name, new ErrorTally());
            Targets[name].Add(errors);
        }

        foreach (var (name, tally) in other.Outputs)
        {
            Outputs.TryAdd(name, new Tally());
            Outputs[name].Add(tally);
        }
    }
}

/// <summary>How many of some number of decisions were right.</summary>
internal readonly record struct Hits(long Right, long All)
{
    public double? Percent => All == 0 ? null : 100.0 * Right / All;

    public static Hits operator +(Hits first, Hits second) => new(first.Right + second.Right, first.All + second.All);

    public static Hits One(bool right) => new(right ? 1 : 0, 1);
}

/// <summary>One change between two labels, and how the decisions followed it.</summary>
/// <param name="From">The old label.</param>
/// <param name="To">The new label.</param>
/// <param name="DelayS">When the decision changed, from the change; null if it never did.</param>
/// <param name="LatencyS">When the decision had been right for 100 ms on end, as Beil et al. measure it.</param>
internal readonly record struct LabelChange(string From, string To, double? DelayS, double? LatencyS);
