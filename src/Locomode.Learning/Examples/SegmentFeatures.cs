using Locomode.Data.Recordings;
using Locomode.Stages;

namespace Locomode.Learning.Examples;

/// <summary>
/// One vector of features for a whole episode, as Khan et al. make it, from a model that takes statistics of windows.
/// </summary>
internal sealed class SegmentFeatures
{
    /// <summary>The setting that says whether a method learns from windows or from segments.</summary>
    public const string Setting = "examples";

    private readonly Model _model;
    private readonly Stage[] _conditioning;
    private readonly Stage[] _classifier;

    private SegmentFeatures(Model model)
    {
        var stages = model.Parts.Pipeline.Stages;
        _model = model;
        _conditioning = [.. stages.TakeWhile(stage => stage is not WindowStage)];
        _classifier = [.. stages.SkipWhile(stage => stage is not WindowStatisticsStage).Skip(1)];
    }

    public bool WereLearnedFrom => _model.Parts.Provenance.Settings.GetValueOrDefault(Setting) == "segments";

    /// <summary>Null for a model of another kind.</summary>
    public static SegmentFeatures? Of(Model model) =>
        model.Parts.Pipeline.Stages.Any(stage => stage is WindowStatisticsStage) ? new(model) : null;

    /// <summary>
    /// The statistics of these ticks but for a tenth at either end: the paper keeps 40 samples of 50.
    /// </summary>
    public static float[] Of(TickRun run, int start, int end)
    {
        int margin = (end - start) / 10;
        var statistics = new WindowStatisticsStage(run.Channels, end - start - (2 * margin));
        return statistics.Apply(run.Block(start + margin, end - margin));
    }

    /// <summary>Null if the guard lets none of the episode through.</summary>
    public float[]? Of(Recording recording, Episode episode)
    {
        var ticks = TickRun.From(recording.Slice(episode.Start, episode.End), _model.Parts).MaxBy(run => run.Ticks);
        if (ticks is null)
        {
            return null;
        }

        var conditioned = Conditioning.Through([ticks], _conditioning, new TrainingRun { Threads = 1 })[0];
        return Of(conditioned, 0, conditioned.Ticks);
    }

    /// <summary>A log score for each label.</summary>
    public float[] Classify(float[] features) =>
        _classifier.Aggregate(features, (values, stage) => stage.Apply(values));
}
