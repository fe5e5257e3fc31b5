using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Features;

/// <summary>
/// Khan et al.'s recipe, shared by their three classifiers: a low-pass filter, derivative channels, then the mean,
/// range, variance and deviation of each channel over a window, standardised. It takes any channels. Unlike the
/// paper's, the filter is causal and the window slides: a device does not know where a phase begins. Where a split cuts
/// the segments out, each gives one vector of features, as in the paper.
/// </summary>
internal abstract class FeatureMethod : Method
{
    protected override IEnumerable<Setting> OwnSettings =>
        [
            Setting.Number("window_ms", 400, 1, 20_000, "length of a window"),
            Setting.Number("low_pass_hz", 10, 0, 1000, "cut-off of the filter; 0 for none"),
            Setting.Switch("derivatives", true, "also use each channel's change from tick to tick"),
            Setting.Whole("max_windows", 40_000, 10, 10_000_000, "windows drawn at random to learn from"),
            Setting.Choice(
                SegmentFeatures.Setting,
                ["auto", "windows", "segments"],
                "learn from sliding windows, or from one vector an episode; auto goes by the split"
            ),
            .. ClassifierSettings,
        ];

    protected virtual IEnumerable<Setting> ClassifierSettings => [];

    public override MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run)
    {
        Stage[] conditioning =
        [
            data.Standardize(),
            .. Conditioning.LowPass(data, settings.Number("low_pass_hz")),
            .. settings.IsOn("derivatives")
                ? [new DifferenceStage(new float[data.Channels.Length], true)]
                : Array.Empty<Stage>(),
        ];
        int size = conditioning[^1].OutputSize;
        int length = settings.Ticks("window_ms", data.TickRateHz);
        var windows = new Windows(data.Runs.Through(conditioning, run), new WindowStage(size, length, hop: 1));
        var statistics = new WindowStatisticsStage(size, length);
        var random = new SeededRandom(run.Seed);
        bool bySegment = settings.Values[SegmentFeatures.Setting] == "segments";
        var labelled = bySegment ? windows.AtEpisodeEnds() : windows.Labelled();
        var drawn = Windows.Sample(labelled, run.Scaled(settings.Whole("max_windows")), random);
        float[][] features = run.Map(drawn.Length, index => Features(drawn[index]));
        var standardize = Conditioning.Standardize(features, statistics.OutputSize);
        var examples = new FeatureRows(
            [.. features.Select(standardize.Apply)],
            [.. drawn.Select(w => w.Class)],
            data.Labels.Length
        );
        run.Report(0.2);
        return new MethodResult(
            [
                .. conditioning,
                windows.Stage,
                statistics,
                standardize,
                .. Classifier(examples, settings, run.Part(0.2, 1)),
            ],
            length / data.TickRateHz
        );

        float[] Features(Window window) =>
            bySegment
                ? SegmentFeatures.Of(windows.Runs[window.Run], window.EpisodeStart, window.LastTick + 1)
                : statistics.Apply(windows.Values(window));
    }

    protected abstract Stage[] Classifier(FeatureRows examples, Settings settings, TrainingRun run);
}

/// <summary>Rows of features, each with one of so many classes.</summary>
internal sealed record FeatureRows(float[][] Features, int[] Classes, int ClassCount)
{
    public int Size => Features[0].Length;
}
