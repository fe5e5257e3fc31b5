using Locomode.Data.Recordings;
using Locomode.Guarding;
using Locomode.Stages;

namespace Locomode.Learning.Examples;

/// <summary>What a method learns from: the training side's recordings as ticks.</summary>
internal sealed record TrainingSet
{
    public required string[] Channels { get; init; }

    public required string[] Labels { get; init; }

    public required double TickRateHz { get; init; }

    /// <summary>With the means, deviations and rest values of the ticks.</summary>
    public required GuardLimits Guard { get; init; }

    public required TickRun[] Runs { get; init; }

    /// <summary>[from, to]: the changes of label that the user has forbidden.</summary>
    public required bool[] Forbidden { get; init; }

    /// <summary>For phases, the labels in the order of a stride. Otherwise empty.</summary>
    public required int[] Loop { get; init; }

    public FurtherPlans Further { get; init; } = FurtherPlans.None;

    /// <summary>What was done to the samples before they became ticks.</summary>
    public Stage[] Preparation { get; init; } = [];

    public bool IsAllEmg => Preparation.OfType<EnvelopeStage>().Any(stage => stage.Floors.All(floor => floor > 0));

    /// <summary>How many columns of labels there are; the first is column 0.</summary>
    public int LabelColumns => 1 + Further.Labels.Length;

    /// <summary>The first column that is of modes, or -1.</summary>
    public int ModeColumn =>
        Enumerable.Range(0, LabelColumns).FirstOrDefault(at => LoopOf(at) is [] && LabelsOf(at).Length > 1, -1);

    /// <summary>Recordings as an existing model sees them.</summary>
    public static TrainingSet For(Model model, IEnumerable<Recording> recordings)
    {
        var parts = model.Parts;
        TickRun[] runs = [.. recordings.SelectMany(one => TickRun.From(one, parts))];
        return new TrainingSet
        {
            Channels = parts.Channels,
            Labels = parts.Labels,
            TickRateHz = parts.TickRateHz,
            Guard = parts.Guard.After(parts.Preparation, runs),
            Runs = runs,
            Forbidden = parts.Decoder.Forbidden,
            Loop = parts.Decoder.Loop,
            Further = FurtherPlans.Of(parts.Outputs),
            Preparation = parts.Preparation,
        };
    }

    public string[] LabelsOf(int column) => column == 0 ? Labels : Further.Labels[column - 1].Labels;

    public int[] LoopOf(int column) => column == 0 ? Loop : Further.Labels[column - 1].Loop;

    /// <summary>The same ticks as if one column of labels were all there is to learn.</summary>
    public TrainingSet Only(int column) =>
        column == 0
            ? this
            : this with
            {
                Labels = LabelsOf(column),
                Loop = LoopOf(column),
                Forbidden = Further.Labels[column - 1].Forbidden,
                Further = FurtherPlans.None,
                Runs =
                [
                    .. Runs.Select(run => new TickRun(
                        run.Subject,
                        run.Values,
                        run.TaughtLabelsOf(column),
                        run.TaughtLabelsOf(column)
                    )),
                ],
            };

    /// <summary>The stage that gives each channel a mean of 0 and a deviation of 1 over the training side.</summary>
    public StandardizeStage Standardize() =>
        new(Guard.Mean, [.. Guard.Deviation.Select(deviation => deviation > 0 ? 1 / deviation : 0)]);

    public int[] LabelCounts(int column) => Only(column).LabelCounts();

    /// <summary>How many ticks teach each label.</summary>
    public int[] LabelCounts()
    {
        int[] counts = new int[Labels.Length];
        foreach (var (label, start, end) in Runs.SelectMany(run => run.Episodes()))
        {
            counts[label] += end - start;
        }

        return counts;
    }
}
