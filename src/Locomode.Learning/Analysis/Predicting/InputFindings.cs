using Locomode.Data;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Analysis.Predicting;

/// <summary>Gathers what was amiss in many recordings, person by person. It may be shown them on any thread.</summary>
internal sealed class InputFindings
{
    // Most sets have a lost packet somewhere.
    private const double TellingFaultShare = 0.01;

    private readonly List<(string Subject, string Name, long Rows, InputWatch Watch)> _seen = [];

    /// <summary>What a model that is run on these recordings finds amiss.</summary>
    public static string[] Of(Model model, IEnumerable<Data.Recordings.Recording> recordings)
    {
        var findings = new InputFindings();
        Parallel.ForEach(recordings, recording => findings.See(Playback.Of(model, recording)));
        return findings.Warnings();
    }

    /// <summary>In a recording with labels, only the labelled rows count: the rest may be anything.</summary>
    public void See(Playback playback)
    {
        if (playback.Model is null)
        {
            return;
        }

        var recording = playback.Recording;
        bool labelled = recording.Labels.Any(label => label is not null);
        var watch = new InputWatch(playback.Model);
        long rows = 0;
        for (int row = 0; row < recording.Rows; row++)
        {
            if (!labelled || recording.IncludedLabel(row) is not null)
            {
                watch.See(
                    recording.TimesS[row],
                    recording.Sample(row),
                    playback.Decisions[row].Reason,
                    playback.Faults[row]
                );
                rows++;
            }
        }

        lock (_seen)
        {
            _seen.Add((recording.Subject, recording.Name, rows, watch));
        }
    }

    /// <summary>One for each cause, with the people whom it concerns.</summary>
    public string[] Warnings() =>
        [
            .. _seen
                .OrderBy(file => file.Name, StringComparer.Ordinal)
                .GroupBy(file => file.Subject, file => (file.Rows, file.Watch))
                .SelectMany(person =>
                    OfPerson([.. person]).Select(found => (Subject: person.Key, found.Share, found.Text))
                )
                .GroupBy(found => found.Text)
                .Select(same =>
                    $"{Names.List(same.Select(one => one.Subject))}: "
                    + $"{100 * same.Average(one => one.Share):F0}% of samples {same.Key}"
                ),
        ];

    private static IEnumerable<(double Share, string Text)> OfPerson((long Rows, InputWatch Watch)[] files)
    {
        double Share(Func<InputWatch, double> of) =>
            files.Sum(file => file.Rows * of(file.Watch)) / files.Sum(file => file.Rows);

        // The file with the most unfamiliar input speaks for the person.
        var telling = files.MaxBy(file => file.Rows * (file.Watch.UnfamiliarShare + file.Watch.FaultShare)).Watch;
        double faults = Share(watch => watch.FaultShare);
        double unfamiliar = Share(watch => watch.UnfamiliarShare);
        if (unfamiliar >= InputWatch.TellingShare && telling.IsOftenUnfamiliar)
        {
            yield return (unfamiliar, $"are unfamiliar to the model: {telling.Cause()}");
        }
        else if (faults < TellingFaultShare && telling.HasNoWatch && telling.Cause() is string unlike)
        {
            yield return (1, $"may be misjudged: unlike the model's training data, {unlike}");
        }

        if (faults >= TellingFaultShare)
        {
            var worst = files.MaxBy(file => file.Rows * file.Watch.FaultShare).Watch;
            string? cause = worst.IsOftenUnfamiliar ? null : worst.Cause();
            yield return (faults, $"are faults: {worst.FaultCauses}{(cause is null ? "" : $"; {cause}")}");
        }
    }
}
