using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>Each channel's mean and spread over the stride, by label (Sherratt, 2022, figure 4-10).</summary>
internal static class StrideProfiles
{
    public const int Points = 51;

    private const int MostChannels = 256;

    public static double[] Percents { get; } =
    [.. Enumerable.Range(0, Points).Select(point => 100.0 * point / (Points - 1))];

    /// <summary>The row at each point of a stride.</summary>
    public static IEnumerable<(int Point, int Row)> Rows(int start, int end) =>
        Enumerable.Range(0, Points).Select(point => (point, start + (point * (end - start) / (Points - 1))));

    /// <summary>For each label, [channel, point] over the strides of these recordings.</summary>
    public static Dictionary<string, Moments[,]> Of(IEnumerable<Recording> recordings, StrideMarks marks, int channels)
    {
        Dictionary<string, Moments[,]> byLabel = [];
        foreach (var recording in recordings)
        {
            foreach (var (label, start, end) in marks.Of(recording))
            {
                byLabel.TryAdd(label, new Moments[channels, Points]);
                foreach (var (point, row) in Rows(start, end))
                {
                    for (int channel = 0; channel < channels; channel++)
                    {
                        byLabel[label][channel, point].Add(recording.Sample(row)[channel]);
                    }
                }
            }
        }

        return byLabel;
    }

    public static Moments[] Along(Moments[,] profiles, int channel) =>
        [.. Enumerable.Range(0, Points).Select(point => profiles[channel, point])];

    /// <summary>A sentence that names what a section does not show; empty if there is nothing.</summary>
    public static string LeftOut(string what, IEnumerable<string> names) =>
        names.ToList() is [_, ..] left ? $" Left out, as {what}: {Names.List(left)}." : "";

    /// <summary>The recordings must have the same channels. Those that are unlike them are only named.</summary>
    public static void AddTo(
        Page page,
        IReadOnlyList<Recording> recordings,
        StrideMarks marks,
        Palette palette,
        IEnumerable<Recording>? unlike = null
    )
    {
        string[] channels = [.. recordings[0].Channels.Take(MostChannels)];
        var byLabel = Of(recordings, marks, channels.Length);

        // A few chance marks in a mode without strides, such as sitting, are no profile.
        long Strides(string label) => byLabel[label].Cast<Moments>().Max(point => point.Count);
        long most = byLabel.Keys.Select(Strides).DefaultIfEmpty().Max();
        string[] labels = Names.Sorted(byLabel.Keys.Where(label => Strides(label) >= Math.Max(2, most / 50)));
        string note =
            $"The mean and one standard deviation either side. {marks.Meaning}"
            + LeftOut("they have too few strides", Names.Sorted(byLabel.Keys.Except(labels)))
            + LeftOut("the page would be too large", recordings[0].Channels.Skip(MostChannels));
        string others = LeftOut("their channels differ", (unlike ?? []).Select(one => one.Place));
        page.Section("Channels over the stride", (labels.Length > 0 ? note : "No strides were found.") + others);
        page.Charts(channels.Where(_ => labels.Length > 0).Select((name, channel) => (name, Draw(name, channel))));
        PersonProfiles.AddTo(page, recordings, marks, labels);

        Figure Draw(string name, int channel)
        {
            var figure = new Figure("stride (%)", $"{name} (the recording's units)");
            foreach (string label in labels)
            {
                Moments[] along = Along(byLabel[label], channel);
                figure.Band(
                    label,
                    label == StrideMarks.AllStrides ? Palette.At(0) : palette[label],
                    Percents,
                    [.. along.Select(at => at.Mean)],
                    [.. along.Select(at => at.Deviation)]
                );
            }

            return figure;
        }
    }
}
