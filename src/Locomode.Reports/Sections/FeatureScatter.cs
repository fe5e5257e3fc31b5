using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>
/// Each episode's features as a point (Khan et al., figures 3 to 6). The paper has three inputs on three axes; here the
/// three that best tell the labels apart are shown two at a time.
/// </summary>
internal static class FeatureScatter
{
    private const int MostPerLabel = 200;
    private const int ShownInputs = 3;

    private static readonly string[] Statistics = ["mean", "range", "variance", "deviation"];

    public static void AddTo(Page page, Model model, IReadOnlyList<Recording> recordings, Palette palette)
    {
        if (SegmentFeatures.Of(model) is not { } features)
        {
            return;
        }

        var random = new SeededRandom(1);
        var byLabel = recordings
            .SelectMany(recording => recording.Episodes().Select(episode => (Recording: recording, Episode: episode)))
            .Where(one => one.Episode.Label is not null)
            .GroupBy(one => one.Episode.Label!)
            .SelectMany(same => random.Shuffled(same).Take(MostPerLabel))
            .Select(one => (Label: one.Episode.Label!, Vector: features.Of(one.Recording, one.Episode)))
            .Where(one => one.Vector is not null)
            .ToLookup(one => one.Label, one => one.Vector!);
        if (byLabel.Count == 0)
        {
            return;
        }

        string[] inputs = [.. model.Channels, .. model.Channels.Select(channel => $"change of {channel}")];
        int inputCount = byLabel.First().First().Length / Statistics.Length;
        List<(string, Figure)> charts = [];
        foreach (var (statistic, name) in Statistics.Index())
        {
            int[] best =
            [
                .. Enumerable
                    .Range(0, inputCount)
                    .OrderByDescending(input => Separation(byLabel, At(input)))
                    .Take(ShownInputs),
            ];
            var pairs = best.SelectMany((first, at) => best.Skip(at + 1).Select(second => (first, second)));
            foreach (var (first, second) in pairs.DefaultIfEmpty((0, 0)))
            {
                var figure = new Figure($"{name} of {inputs[first]}", $"{name} of {inputs[second]}", 460);
                foreach (string label in Names.Sorted(byLabel.Select(same => same.Key)))
                {
                    figure.Add("scatter", label, Points(byLabel[label], At(first), At(second), palette[label]));
                }

                charts.Add(($"{name}: {inputs[first]} and {inputs[second]}", figure));
            }

            int At(int input) => (input * Statistics.Length) + statistic;
        }

        page.Section(
            "The features of each episode",
            "Of the standardised channels, over the middle eight tenths of an episode. Only the "
                + $"{ShownInputs} inputs that best tell the labels apart are shown, and up to {MostPerLabel} episodes "
                + "of each label, chosen at random."
        );
        page.Charts(charts);
    }

    private static JsonObject Points(IEnumerable<float[]> vectors, int x, int y, string colour) =>
        new()
        {
            ["x"] = Figure.Numbers(vectors.Select(vector => (double)vector[x]), "G3"),
            ["y"] = Figure.Numbers(vectors.Select(vector => (double)vector[y]), "G3"),
            ["mode"] = "markers",
            ["marker"] = new JsonObject { ["color"] = colour, ["size"] = 6, ["opacity"] = 0.6 },
        };

    // How far apart the labels' means are, against the spread of all the points.
    private static double Separation(ILookup<string, float[]> byLabel, int feature)
    {
        var all = Moments.Of(byLabel.SelectMany(same => same).Select(vector => vector[feature]));
        var means = Moments.Of(byLabel.Select(same => same.Average(vector => vector[feature])));
        return all.Deviation > 0 ? means.Deviation / all.Deviation : 0;
    }
}
