using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Stages;

namespace Locomode.Learning.Examples;

/// <summary>What a method learns from: the training side's recordings as ticks.</summary>
internal sealed record TrainingSet
{
    public required string[] Channels { get; init; }

    /// <summary>What is to be learned. Each run has a truth for each, in the same order.</summary>
    public required OutputList Outputs { get; init; }

    public required double TickRateHz { get; init; }

    /// <summary>That of the recordings; with none given, each tick is one sample.</summary>
    public double SampleRateHz
    {
        get => field > 0 ? field : TickRateHz;
        init;
    }

    /// <summary>With the means, deviations and rest values of the ticks.</summary>
    public required GuardLimits Guard { get; init; }

    public required TickRun[] Runs { get; init; }

    /// <summary>What was done to the samples before they became ticks.</summary>
    public Stage[] Preparation { get; init; } = [];

    /// <summary>Which output is a twin of the modes that is to be learned earlier, to compare the two; or -1.</summary>
    public int EarlyTwin { get; private init; } = -1;

    /// <summary>The leading labels, which are all that most methods learn.</summary>
    public string[] Labels => Outputs.Leading.Labels;

    /// <summary>[from, to]: the changes of those that the user has forbidden.</summary>
    public bool[] Forbidden => Outputs.Leading.Decoder.Forbidden;

    /// <summary>If they are phases, their order in a stride. Otherwise empty.</summary>
    public int[] Loop => Outputs.Leading.Decoder.Loop;

    public bool IsAllEmg => Preparation.OfType<EnvelopeStage>().Any(stage => stage.Floors.All(floor => floor > 0));

    /// <summary>Which output is the modes, or -1.</summary>
    public int ModeOutput => Outputs.IndexOf(Outputs.Modes);

    /// <summary>Recordings as an existing model sees them.</summary>
    public static TrainingSet For(Model model, IEnumerable<Recording> recordings)
    {
        var parts = model.Parts;
        TickRun[] runs = [.. recordings.SelectMany(one => TickRun.From(one, parts))];
        return new TrainingSet
        {
            Channels = parts.Channels,
            Outputs = parts.Outputs,
            TickRateHz = parts.TickRateHz,
            SampleRateHz = parts.SampleRateHz,
            Guard = parts.Guard.After(parts.Preparation, runs),
            Runs = runs,
            Preparation = parts.Preparation,
        };
    }

    /// <summary>The same ticks as if one column of labels were all there is to learn.</summary>
    public TrainingSet Only(LabelOutput output) =>
        this with
        {
            Outputs = new OutputList([output]),
            Runs = [.. Runs.Select(run => run with { Truths = [run.Truths[Outputs.IndexOf(output)]] })],
        };

    /// <summary>The same ticks with an <see cref="EarlyTwin"/> of one column of labels, after the others.</summary>
    public TrainingSet WithEarlyTwin(int output)
    {
        int place = Outputs.Labels.Length;
        return this with
        {
            Outputs = new OutputList([.. Outputs.Take(place), Outputs[output] with { }, .. Outputs.Skip(place)]),
            Runs =
            [
                .. Runs.Select(run =>
                    run with
                    {
                        Truths = [.. run.Truths[..place], run.Truths[output], .. run.Truths[place..]],
                    }
                ),
            ],
            EarlyTwin = place,
        };
    }

    /// <summary>The stage that gives each channel a mean of 0 and a deviation of 1 over the training side.</summary>
    public StandardizeStage Standardize() =>
        new(Guard.Mean, [.. Guard.Deviation.Select(deviation => deviation > 0 ? 1 / deviation : 0)]);

    /// <summary>How many ticks teach each of the leading labels.</summary>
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
