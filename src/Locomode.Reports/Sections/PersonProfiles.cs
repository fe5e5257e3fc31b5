using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>A channel over the stride for each person and each leg (Sherratt, 2022, figure 5-1).</summary>
internal static class PersonProfiles
{
    // Beyond this the page grows by megabytes.
    private const int MostLines = 6000;

    private const int LinesPerChart = 24;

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

        int mostChannels = Math.Max(1, MostLines / (labels.Length * Math.Max(walkers.Count, LinesPerChart / 2)));
        string[] channels = [.. recordings[0].Channels.Take(mostChannels)];
        var groups = walkers
            .Select(one => (one.Key, Profiles: StrideProfiles.Of(one, marks, channels.Length)))
            .Chunk((int)Math.Ceiling(walkers.Count / Math.Ceiling((double)walkers.Count / LinesPerChart)))
            .ToList();
        var without = groups.SelectMany(group => group).Where(one => !labels.Any(one.Profiles.ContainsKey));
        page.Section(
            recordings.Any(one => one.Side is not null) ? "The stride by person and by leg" : "The stride by person",
            marks.Meaning
                + StrideProfiles.LeftOut("no strides were found", without.Select(one => one.Key))
                + StrideProfiles.LeftOut("the page would be too large", recordings[0].Channels.Skip(mostChannels))
        );
        page.Charts(
            from channel in Enumerable.Range(0, channels.Length)
            from label in labels
            from shown in groups
            select Draw(channel, label, shown)
        );

        (string, Figure) Draw(int channel, string label, (string Name, Dictionary<string, Moments[,]> Profiles)[] shown)
        {
            var figure = new Figure("stride (%)", $"{channels[channel]} (the recording's units)", 420);
            foreach (var (index, (name, profiles)) in shown.Index().Where(one => one.Item.Profiles.ContainsKey(label)))
            {
                Moments[] along = StrideProfiles.Along(profiles[label], channel);
                double[] means = [.. along.Select(at => at.Mean)];
                if (shown.Length <= MostBands)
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

            string who = groups.Count > 1 ? $", {shown[0].Name} to {shown[^1].Name}" : "";
            figure.Layout["showlegend"] = true;
            return ($"{channels[channel]}, {label}{who}", figure);
        }
    }
}
