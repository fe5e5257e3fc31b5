using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;
using Locomode.Stages;

namespace Locomode.Reports.Sections;

/// <summary>
/// Looks inside an LSTM model: its last hidden state over the stride (Sherratt, 2022, section 4.2.6) and its attention
/// over the window (Shen et al., 2024, section 5.3.3). For a cascade, that is the mode network's.
/// </summary>
internal sealed class NetworkViews
{
    private const int MostTicks = 4000;
    private const int MostRecordings = 6;

    private readonly LstmStage _lstm;
    private readonly AttentionStage? _attention;
    private readonly Pipeline _front;
    private readonly Dictionary<string, Moments[,]> _hidden = [];
    private readonly Dictionary<string, Moments[,]> _shares = [];

    private NetworkViews(Stage[] stages)
    {
        _lstm = stages.OfType<LstmStage>().Last();
        _attention = stages.OfType<AttentionStage>().FirstOrDefault();
        _front = new Pipeline(stages[..(Array.IndexOf(stages, _lstm) + 1)]);
    }

    public static void AddTo(Page page, Model model, IEnumerable<Recording> recordings, StrideMarks marks)
    {
        Stage[] stages =
        [
            .. model.Parts.Pipeline.Stages.SelectMany(stage =>
                stage is CascadeStage cascade ? cascade.Steady.Stages : [stage]
            ),
        ];
        if (!stages.OfType<LstmStage>().Any())
        {
            return;
        }

        var views = new NetworkViews(stages);
        List<Recording> seen = [.. recordings.Take(MostRecordings)];
        seen.ForEach(recording => views.See(model, recording, marks));
        string source =
            $"Only from up to {NumberText.Figure(MostTicks / model.Parts.TickRateHz, 0)} s of each of "
            + $"{Names.List(seen.Select(one => $"{one.Subject}'s {Path.GetFileName(one.Name)}"))}.";
        page.Section(
            "The LSTM's hidden state over the stride",
            $"Each unit of the last layer at the window's end. {marks.Meaning} {source}"
        );
        page.Charts(Draw(views._hidden, "stride (%)", "unit", "mean state", StrideProfiles.Percents));
        if (views._attention is { } attention)
        {
            page.Section(
                "Attention over the window",
                $"The mean share that each feature gets at each step, by the true label. {source}"
            );
            var beforeMs = Enumerable
                .Range(1 - attention.Steps, attention.Steps)
                .Select(step => 1000 * step / model.Parts.TickRateHz);
            page.Charts(Draw(views._shares, "time from the decision (ms)", "feature", "mean share", [.. beforeMs]));
        }
    }

    private static List<(string, Figure)> Draw(
        Dictionary<string, Moments[,]> byLabel,
        string xTitle,
        string yTitle,
        string scale,
        double[] x
    ) =>
        [
            .. Names
                .Sorted(byLabel.Keys)
                .Select(label =>
                {
                    var figure = new Figure(xTitle, $"{yTitle}, in {label}");
                    var rows = Enumerable
                        .Range(0, byLabel[label].GetLength(0))
                        .Select(row => x.Select((_, column) => byLabel[label][row, column].Mean));
                    figure.Heatmap(rows, scale)["x"] = Figure.Numbers(x);
                    return (label, figure);
                }),
        ];

    private void See(Model model, Recording recording, StrideMarks marks)
    {
        if (TickRun.From(recording, model.Parts).MaxBy(run => run.Ticks) is not { } ticks)
        {
            return;
        }

        (float[] state, long[] calls, float[] output) = (
            new float[_front.StateSize],
            new long[_front.Stages.Count],
            new float[_front.OutputSize]
        );
        List<float[]> hidden = [];
        for (int tick = 0; tick < Math.Min(MostTicks, ticks.Ticks); tick++)
        {
            if (_front.Step(ticks.Tick(tick), output, state, calls) && ticks.Labels[tick] >= 0)
            {
                SeeAttention(model.Labels[ticks.Labels[tick]], output);
            }

            hidden.Add(output[^_lstm.Units..]);
        }

        var (first, last) = ticks.Rows;
        int TickOf(int row) =>
            Math.Max(0, (int)((recording.TimesS[row] - recording.TimesS[first]) * model.Parts.TickRateHz));
        var strides = marks.Of(recording).Where(stride => stride.Start >= first && stride.End <= last);
        foreach (var (label, start, end) in strides.Where(stride => TickOf(stride.End) < hidden.Count))
        {
            _hidden.TryAdd(label, new Moments[_lstm.Units, StrideProfiles.Points]);
            foreach (var (point, row) in StrideProfiles.Rows(start, end))
            {
                foreach (var (unit, value) in hidden[Math.Min(TickOf(row), hidden.Count - 1)].Index())
                {
                    _hidden[label][unit, point].Add(value);
                }
            }
        }
    }

    private void SeeAttention(string label, float[] features)
    {
        if (_attention is null)
        {
            return;
        }

        _shares.TryAdd(label, new Moments[_lstm.Units, _attention.Steps]);
        float[] shares = new float[_lstm.Units];
        for (int step = 0; step < _attention.Steps; step++)
        {
            _attention.Map.Apply(features.AsSpan(step * shares.Length), shares);
            Softmax.Apply(shares, shares);
            foreach (var (feature, share) in shares.Index())
            {
                _shares[label][feature, step].Add(share);
            }
        }
    }
}
