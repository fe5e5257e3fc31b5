using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Learning.Scoring;

/// <summary>How a recording's labels go with the decisions of a model that was not trained on it.</summary>
internal sealed class LabelAgreement
{
    /// <summary>From here up the model is taken to work: half of the way from chance to full agreement.</summary>
    public const double GoodKappa = 0.5;

    // How far labels are slid to find their best place: half a stride for phases.
    private const double PhaseReachS = 0.6;
    private const double ModeReachS = 3;
    private const int Slides = 60;

    // A change of label is paired with the model's nearest change to that label, within this time of that place.
    private const double PhasePairingS = 0.25;
    private const double ModePairingS = 1.5;

    // A recording with more than this of one label has too little else to measure agreement beyond chance.
    private const double MostOfOneLabel = 0.95;

    public LabelAgreement(Playback playback)
    {
        Recording = playback.Recording;
        IsPhases = playback.Output.IsPhases;
        Labels = playback.Output.Labels;
        int[] decided = Array.ConvertAll(playback.Decisions, decision => decision.LabelIndex);
        var indexes = Labels.Index().ToDictionary(label => label.Item, label => label.Index);
        int[] truth =
        [
            .. decided.Select(
                (_, row) => Recording.IncludedLabel(row) is string label ? indexes.GetValueOrDefault(label, -1) : -1
            ),
        ];
        Confusion = new double[Labels.Length, Labels.Length];
        int unfamiliar = 0;
        for (int row = 0; row < truth.Length; row++)
        {
            if (truth[row] >= 0 && playback.Decisions[row].Status != DecisionStatus.Warmup)
            {
                Confusion[truth[row], decided[row]] += Recording.PeriodS;
                unfamiliar += playback.Decisions[row].Confidence == 0 ? 1 : 0;
            }
        }

        Seconds = Confusion.Cast<double>().Sum();
        UnfamiliarShare = unfamiliar * Recording.PeriodS / Seconds;
        int reach = (int)((IsPhases ? PhaseReachS : ModeReachS) * (Recording.RateHz ?? 0));
        int step = Math.Max(1, reach / Slides);
        var (best, _, lag) = Enumerable
            .Range(-reach / step, (2 * (reach / step)) + 1)
            .Max(slide => (Agreement(truth, decided, slide * step), -Math.Abs(slide), slide * step));
        var labels = Enumerable.Range(0, Labels.Length);
        double chance =
            labels.Sum(label => SecondsOf(label) * labels.Sum(other => Confusion[other, label])) / (Seconds * Seconds);
        Accuracy = labels.Sum(label => Confusion[label, label]) / Seconds;
        Kappa = (Accuracy - chance) / (1 - chance);
        BestAccuracy = best;
        BestKappa = (best - chance) / (1 - chance);
        BestLagS = lag * Recording.PeriodS;
        Lags = Pair(truth, decided, lag);
        HasChanges = labels.Max(SecondsOf) < MostOfOneLabel * Seconds;
    }

    public Recording Recording { get; }

    public bool IsPhases { get; }

    public string[] Labels { get; }

    /// <summary>[label, decision], in seconds.</summary>
    public double[,] Confusion { get; }

    /// <summary>That are labelled and scored.</summary>
    public double Seconds { get; }

    public bool HasChanges { get; }

    /// <summary>Of faults and unfamiliar input, on which the decisions mean little.</summary>
    public double UnfamiliarShare { get; }

    public double Accuracy { get; }

    /// <summary>
    /// Agreement beyond chance (Cohen, 1960): 0 if the two are unrelated, and 1 if they are the same.
    /// </summary>
    public double Kappa { get; }

    /// <summary>How much later than the decisions the labels are, where they agree best.</summary>
    public double BestLagS { get; }

    public double BestAccuracy { get; }

    public double BestKappa { get; }

    /// <summary>For each change to a label that the model made too, how much later the label's is.</summary>
    public List<(int Label, double LagS)> Lags { get; }

    /// <summary>The best kappa; a file of one label has none, so there the accuracy is put on the same scale.</summary>
    public double Skill => HasChanges ? BestKappa : (2 * Accuracy) - 1;

    /// <summary>Whether the model works on a person, by their files other than one in question.</summary>
    public static bool AreGood(IEnumerable<LabelAgreement> others) =>
        Quantile.Of(others.Select(one => one.Skill), 0.75) >= GoodKappa;

    public double SecondsOf(int label) => Enumerable.Range(0, Labels.Length).Sum(decided => Confusion[label, decided]);

    private static double Agreement(int[] truth, int[] decided, int lag)
    {
        int same = 0;
        int all = 0;
        int hop = 1 + (truth.Length / 20_000);
        for (int row = Math.Max(0, lag); row < Math.Min(truth.Length, truth.Length + lag); row += hop)
        {
            all += truth[row] >= 0 ? 1 : 0;
            same += truth[row] == decided[row - lag] ? 1 : 0;
        }

        return all == 0 ? 0 : (double)same / all;
    }

    private List<(int, double)> Pair(int[] truth, int[] decided, int lag)
    {
        int within = (int)((IsPhases ? PhasePairingS : ModePairingS) * (Recording.RateHz ?? 0));
        List<(int, double)> lags = [];
        for (int row = 1; row < truth.Length; row++)
        {
            bool changes =
                truth[row] != truth[row - 1] && truth[row] >= 0 && truth[row - 1] >= 0 && !Recording.BreaksBefore(row);
            for (int tried = 0; changes && tried <= 2 * within; tried++)
            {
                int at = row - lag + (tried % 2 == 0 ? tried / 2 : -(tried + 1) / 2);
                if (at > 0 && at < decided.Length && decided[at] == truth[row] && decided[at - 1] != truth[row])
                {
                    lags.Add((truth[row], (row - at) * Recording.PeriodS));
                    break;
                }
            }
        }

        return lags;
    }
}
