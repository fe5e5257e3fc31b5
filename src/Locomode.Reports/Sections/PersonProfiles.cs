using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>A channel over the stride for each person and each leg (Sherratt, 2022, figure 5-1).</summary>
internal static class PersonProfiles
{
    // Beyond these the page grows by megabytes.
    private const int MostCharts = 96;
    private const int MostLines = 24;

    // More bands than this hide one another.
    private const int MostBands = 6;

    public static void AddTo(Page page, IReadOnlyList<Recording> recordings, StrideMarks marks, string[] labels)
    {
        var walkers = recordings
            .GroupBy(one => one.Side is null ? one.Subject : $"{one.Subject}, {one.Side}")
            .OrderBy(walker => walker.Key, StringComparer.Ordinal)
            .ToList();
        if (walkers.Count < 2 || labels.Length == 0)
        {
            return;
        }

        string[] channels = [.. recordings[0].Channels.Take(Math.Max(1, MostCharts / labels.Length))];
        var shown = walkers
            .Take(MostLines)
            .Select(one => (one.Key, Profiles: StrideProfiles.Of(one, marks, channels.Length)))
            .ToList();
        bool hasLegs = recordings.Any(one => one.Side is not null);
        string some = walkers.Count > MostLines ? $" These are the first {MostLines} of {walkers.Count}." : "";
        page.Section(hasLegs ? "The stride by person and by leg" : "The stride by person", $"{marks.Meaning}{some}");
        page.Charts([.. channels.SelectMany((_, channel) => labels.Select(label => Draw(channel, label)))]);

        (string, Figure) Draw(int channel, string label)
        {
            var figure = new Figure("stride (%)", $"{channels[channel]} (the recording's units)", 420);
            foreach (var (index, (name, profiles)) in shown.Index().Where(one => one.Item.Profiles.ContainsKey(label)))
            {
                Moments[] along = StrideProfiles.Along(profiles[label], channel);
                double[] means = [.. along.Select(at => at.Mean)];
                if (shown.Count <= MostBands)
                {
                    figure.Band(
                        name,
                        Palette.At(index),
                        StrideProfiles.Percents,
                        means,
                        [.. along.Select(at => at.Deviation)]
                    );
                }
                else
                {
                    figure.Line(name, Palette.At(index), StrideProfiles.Percents, means, width: 1.5);
                }
            }

            return ($"{channels[channel]}, {label}", figure);
        }
    }
}
