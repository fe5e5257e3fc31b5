using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Inspection;

/// <summary>What some recordings hold, and what looks wrong with them.</summary>
internal sealed class Survey
{
    private Survey(List<Recording> recordings, string[] remarks, Finding[] findings)
    {
        Recordings = recordings;
        Remarks = remarks;
        Findings = findings;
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

    /// <summary>What was passed over or assumed in reading.</summary>
    public string[] Remarks { get; }

    /// <summary>Worst first.</summary>
    public Finding[] Findings { get; }

    public string[] Warnings => [.. Findings.Select(finding => finding.Text), .. Remarks];

    public IEnumerable<IGrouping<string, Recording>> BySubject =>
        Recordings.GroupBy(recording => recording.Subject).OrderBy(person => person.Key, StringComparer.Ordinal);

    public long Rows => Recordings.Sum(recording => (long)recording.Rows);

    public double DurationS => Recordings.Sum(recording => recording.DurationS);

    public double? RateHz => Quantile.Median(Recordings.Select(recording => recording.RateHz).OfType<double>());

    public static Survey Of(
        IEnumerable<string> paths,
        ReadOptions options,
        Func<IReadOnlyList<Recording>, Finding[]> examine
    )
    {
        List<string> warnings = [];
        options = options with { Needs = options.Needs with { IsInspection = true } };
        try
        {
            var recordings = DataSet.Read(FileSearch.Find(paths, options, warnings.Add), options, warnings.Add);
            Finding[] findings = [.. new SensorFileGuess(options, recordings).Findings(paths), .. examine(recordings)];
            return new Survey(recordings, [.. warnings.Distinct()], findings);
        }
        catch (InputException failure)
            when (failure is not UsageException && new SensorFileGuess(options, []).Line(paths) is string line)
        {
            throw new InputException(
                $"{failure.Message}\nAlso, {SensorFileGuess.Problem}. In {DatasetFile.Name}:\n{line}",
                failure
            );
        }
    }
}

/// <summary>How much there is of one label.</summary>
internal sealed record LabelAmount(string Label, long Rows, double Seconds, int Episodes, int People);
