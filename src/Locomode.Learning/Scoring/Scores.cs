using Locomode.Data;
using Locomode.Data.Statistics;

namespace Locomode.Learning.Scoring;

/// <summary>The scores that follow from a tally. One with nothing to measure is null.</summary>
internal sealed class Scores(Tally tally)
{
    public Tally Tally { get; } = tally;

    /// <summary>Every label that is true or decided somewhere, in order.</summary>
    public string[] Labels { get; } =
        Names.Sorted(tally.Confusion.Keys.SelectMany(pair => new[] { pair.Truth, pair.Decision }).Distinct());

    public long Samples => Tally.Confusion.Values.Sum();

    private long Judged => Tally.ByReason.Sum(hits => hits.All);

    public double? Accuracy => new Hits(Labels.Sum(label => Count(label, label)), Samples).Percent;

    public double? MacroF1 => Labels.Where(label => Support(label) > 0).Average(F1);

    public double? MacroAuc => Labels.Average(Auc);

    public double? FalseSwitchesPerMin => Tally.SteadyS > 0 ? Tally.FalseSwitches * 60 / Tally.SteadyS : null;

    public double? DelayMs => 1000 * Quantile.Median(Tally.Changes.Select(change => change.DelayS).OfType<double>());

    public double? MissedTransitions =>
        new Hits(Tally.Changes.Count(change => change.DelayS is null), Tally.Changes.Count).Percent;

    public double? CycleRmse => 100 * Tally.Cycle.Rmse;

    public IEnumerable<(string Name, Scores Scores)> Outputs =>
        Tally.Outputs.Select(one => (one.Key, new Scores(one.Value)));

    /// <summary>
    /// The errors that the rules call costly. The rate is the percentage of the true label's samples.
    /// </summary>
    public IEnumerable<(string Truth, string Decision, float Cost, double? Rate, double LongestS)> CostlyErrors =>
        Tally.Costly.Select(one =>
            (
                one.Key.Truth,
                one.Key.Decision,
                one.Value.Cost,
                new Hits(Count(one.Key.Truth, one.Key.Decision), Support(one.Key.Truth)).Percent,
                one.Value.LongestS
            )
        );

    /// <summary>Accuracy with the unsure samples set aside.</summary>
    public double? SureAccuracy => Samples == 0 ? null : Tally.Where(status => status != DecisionStatus.Unsure).Percent;

    /// <summary>The share of samples on which a controller would act wrongly.</summary>
    public double? WrongOkShare => new Hits(Tally.ByReason[0].All - Tally.ByReason[0].Right, Samples).Percent;

    /// <summary>The mean distance between confidence and accuracy over tenths of confidence, in points.</summary>
    public double? CalibrationError =>
        Tally.ByConfidence.Sum(hits => hits.All) is > 0 and var samples
            ? 100
                * Tally.ByConfidence.Zip(Tally.ConfidenceSums, (hits, sum) => Math.Abs(hits.Right - sum)).Sum()
                / samples
            : null;

    /// <summary>The single figures by their keys.</summary>
    public (string Key, double? Value)[] Figures =>
        [.. ColumnFigures, ("wrong_ok_share", WrongOkShare), ("latency_ms", LatencyMs(null))];

    /// <summary>Those, and the figures of further outputs and transitions.</summary>
    public Dictionary<string, double?> AllFigures =>
        Figures.Concat(OutputFigures).Concat(TransitionFigures).ToDictionary();

    /// <summary>The figures of the transitions that the model reports, by their paths in the JSON.</summary>
    public (string Key, double? Value)[] TransitionFigures =>
        [.. (Tally.Transitions?.Figures ?? []).Select(figure => ($"transitions.{figure.Key}", figure.Value))];

    /// <summary>The figures of the further outputs, by their paths in the JSON.</summary>
    public (string Key, double? Value)[] OutputFigures =>
        [
            .. Outputs.SelectMany(output =>
                new[]
                {
                    ($"outputs.{output.Name}.accuracy", output.Scores.Accuracy),
                    ($"outputs.{output.Name}.macro_f1", output.Scores.MacroF1),
                }
            ),
            .. Tally.Targets.SelectMany(target =>
                new[]
                {
                    ($"targets.{target.Key}.rmse", target.Value.Rmse),
                    ($"targets.{target.Key}.mae", target.Value.Mae),
                    ($"targets.{target.Key}.r2", target.Value.R2),
                }
            ),
            .. Tally.Targets.SelectMany(target =>
                new[]
                {
                    ($"targets.{target.Key}.coverage", target.Value.Coverage),
                    ($"targets.{target.Key}.baseline_rmse", target.Value.BaselineRmse),
                }
            ),
        ];

    /// <summary>Those that are the columns of an experiment's results, which scripts rely on.</summary>
    public (string Key, double? Value)[] ColumnFigures =>
        [
            ("accuracy", Accuracy),
            ("macro_f1", MacroF1),
            ("steady_accuracy", Tally.Steady.Percent),
            ("transition_accuracy", Tally.NearTransition.Percent),
            ("false_switches_per_min", FalseSwitchesPerMin),
            ("delay_ms", DelayMs),
            ("missed_transitions", MissedTransitions),
            ("event_error_ms", EventErrorMs(null)),
            ("cycle_rmse", CycleRmse),
            ("macro_auc", MacroAuc),
            ("segment_accuracy", Tally.Segments.Percent),
            ("sure_accuracy", SureAccuracy),
            ("unsure_share", Share(DecisionStatus.Unsure)),
            ("fault_share", Share(DecisionStatus.Fault)),
            ("calibration_error", CalibrationError),
        ];

    public long Count(string truth, string decision) => Tally.Confusion.GetValueOrDefault((truth, decision));

    public long Support(string label) => Labels.Sum(decision => Count(label, decision));

    public double? Recall(string label) => new Hits(Count(label, label), Support(label)).Percent;

    public double? Precision(string label) => new Hits(Count(label, label), Decided(label)).Percent;

    public double? F1(string label) => new Hits(2 * Count(label, label), Support(label) + Decided(label)).Percent;

    public double? Auc(string label) => Tally.Curves.GetValueOrDefault(label)?.Area;

    /// <summary>For the changes into one label, or into any if that is null.</summary>
    public double? LatencyMs(string? label) =>
        1000 * Tally.Changes.Where(change => label is null || change.To == label).Average(change => change.LatencyS);

    /// <summary>For the changes into one phase, or into any if that is null.</summary>
    public double? EventErrorMs(string? phase) =>
        1000
        * Quantile.Median(
            Tally
                .Changes.Where(change => Tally.HasPhases && (phase is null || change.To == phase))
                .Select(change => change.DelayS)
                .OfType<double>()
                .Select(Math.Abs)
        );

    public double? Share(DecisionStatus status) => new Hits(Tally.Where(one => one == status).All, Judged).Percent;

    public double? Share(DecisionReason reason) => new Hits(Tally.ByReason[(int)reason].All, Judged).Percent;

    private long Decided(string label) => Labels.Sum(truth => Count(truth, label));
}
