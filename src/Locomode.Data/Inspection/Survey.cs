using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Inspection;

/// <summary>What some recordings hold, and what looks wrong with them.</summary>
internal sealed class Survey
{
    private Survey(List<Recording> recordings, List<string> warnings)
    {
        Recordings = recordings;
        Warnings = warnings;
        Channels = [.. recordings.SelectMany(recording => recording.Channels).Distinct(Names.Comparer)];
        var byLabel = recordings
            .SelectMany(recording => recording.Episodes().Select(episode => (Recording: recording, Episode: episode)))
            .ToLookup(found => found.Episode.Label);
        Labels =
        [
            .. Names
                .Sorted(byLabel.Select(label => label.Key).OfType<string>())
                .Select(label => new LabelAmount(
                    label,
                    byLabel[label].Sum(found => (long)found.Episode.Rows),
                    byLabel[label].Sum(found => found.Episode.Rows * found.Recording.PeriodS),
                    byLabel[label].Count(),
                    byLabel[label].Select(found => found.Recording).Subjects().Length
                )),
        ];
    }

    public List<Recording> Recordings { get; }

    public string[] Channels { get; }

    public LabelAmount[] Labels { get; }

    public List<string> Warnings { get; }

    public IEnumerable<IGrouping<string, Recording>> BySubject =>
        Recordings.GroupBy(recording => recording.Subject).OrderBy(person => person.Key, StringComparer.Ordinal);

    public long Rows => Recordings.Sum(recording => (long)recording.Rows);

    public double DurationS => Recordings.Sum(recording => recording.DurationS);

    public double? RateHz => Quantile.Median(Recordings.Select(recording => recording.RateHz).OfType<double>());

    public static Survey Of(IEnumerable<string> paths, ReadOptions options)
    {
        List<string> warnings = [];
        var recordings = DataSet.Read(
            FileSearch.Find(paths, options, warnings.Add),
            options with
            {
                AcceptsLabelFiles = true,
            },
            warnings.Add
        );
        warnings.AddRange(
            recordings
                .AsParallel()
                .AsOrdered()
                .SelectMany(recording =>
                    recording.Warnings.Concat(
                        RecordingHealth.Warnings(recording).Select(warning => $"{recording.Place}: {warning}")
                    )
                )
        );
        warnings.AddRange(Disagreements.Among(recordings));
        foreach (string channel in recordings.SelectMany(recording => recording.Channels).Distinct(Names.Comparer))
        {
            string[] lacking =
            [
                .. recordings.Where(one => Names.IndexOf(one.Channels, channel) < 0).Select(one => one.Name),
            ];
            if (lacking.Length > 0)
            {
                warnings.Add($"the channel '{channel}' is not in {Names.List(lacking, 3)}");
            }
        }

        return new Survey(recordings, warnings);
    }
}

/// <summary>How much there is of one label.</summary>
internal sealed record LabelAmount(string Label, long Rows, double Seconds, int Episodes, int People);
