using Locomode.Data.Recordings;
using Locomode.Guarding;
using Locomode.Stages;

namespace Locomode.Learning.Training;

/// <summary>What a method learns from: the training side's recordings as ticks.</summary>
internal sealed record TrainingSet
{
    public required string[] Channels { get; init; }

    public required string[] Labels { get; init; }

    public required double TickRateHz { get; init; }

    public required GuardLimits Guard { get; init; }

    public required TickRun[] Runs { get; init; }

    /// <summary>[from, to]: the changes of label that the user has forbidden.</summary>
    public required bool[] Forbidden { get; init; }

    /// <summary>For phases, the labels in the order of a stride. Otherwise empty.</summary>
    public required int[] Loop { get; init; }

    /// <summary>Recordings as an existing model sees them.</summary>
    public static TrainingSet For(Model model, IEnumerable<Recording> recordings)
    {
        var parts = model.Parts;
        return new TrainingSet
        {
            Channels = parts.Channels,
            Labels = parts.Labels,
            TickRateHz = parts.TickRateHz,
            Guard = parts.Guard,
            Runs = [.. recordings.SelectMany(one => TickRun.From(one, parts))],
            Forbidden = parts.Decoder.Forbidden,
            Loop = parts.Decoder.Loop,
        };
    }

    /// <summary>The stage that gives each channel a mean of 0 and a deviation of 1 over the training side.</summary>
    public StandardizeStage Standardize() =>
        new(Guard.Mean, [.. Guard.Deviation.Select(deviation => deviation > 0 ? 1 / deviation : 0)]);

    /// <summary>How many ticks have each label as their target.</summary>
    public int[] TargetCounts()
    {
        int[] counts = new int[Labels.Length];
        foreach (var (label, start, end) in Runs.SelectMany(run => run.Episodes()))
        {
            counts[label] += end - start;
        }

        return counts;
    }
}
