using Locomode.Data;
using Locomode.Data.Inspection;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples;
using Locomode.Reports.Pages;
using Locomode.Reports.Sections;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>The report of what some recordings hold.</summary>
internal static class SurveyReport
{
    private const int MostDetails = 500;

    public static TextTable ByLabel(Survey survey) =>
        TextTable.Of(
            ["label", "rows", "minutes", "episodes", "people"],
            survey.Labels.Select(label =>
                new[]
                {
                    label.Label,
                    $"{label.Rows}",
                    NumberText.Figure(label.Seconds / 60, 2),
                    $"{label.Episodes}",
                    $"{label.People}",
                }
            )
        );

    public static TextTable ByPerson(Survey survey) =>
        TextTable.Of(
            ["person", "recordings", "minutes", "labels"],
            survey.BySubject.Select(person =>
                new[]
                {
                    person.Key,
                    $"{person.Count()}",
                    NumberText.Figure(person.Sum(recording => recording.Rows * recording.PeriodS) / 60, 2),
                    $"{person.IncludedLabels().Count()}",
                }
            )
        );

    public static Page Of(Survey survey)
    {
        var page = new Page("What the recordings hold");
        var first = survey.Recordings[0];
        page.Answer(
            $"{NumberText.Amount(survey.Recordings)}, at {NumberText.Short(survey.RateHz)} Hz, with "
                + $"{NumberText.Count(survey.Labels.Length, "label")}.",
            $"The time is {first.Notes.Time}. The channels are {Names.List(survey.Channels, 30)}.",
            survey.Warnings.Length == 0
                ? "Nothing looks wrong."
                : $"{NumberText.Count(survey.Warnings.Length, "warning")}; they are at the end, worst first."
        );
        if (survey.Labels.Length > 0)
        {
            page.Section("By label");
            page.Table(
                ByLabel(survey)
                    .Explaining(["rows", "minutes"], "How much of the recordings has the label.")
                    .Explaining("episodes", "How many unbroken runs of it there are.")
                    .Explaining("people", "How many people have it.")
            );
        }

        page.Section("By person");
        page.Table(
            ByPerson(survey)
                .Explaining("person", "Whose recordings the row is of.")
                .Explaining("recordings", "How many trials the person has.")
                .Explaining("minutes", "Their length together, labelled or not.")
                .Explaining("labels", "How many different labels they hold.")
        );
        var palette = new Palette(survey.Labels.Select(label => label.Label));
        var timelines = new Timelines();
        survey.Recordings.ForEach(recording => timelines.See(recording));
        timelines.AddTo(page, palette);
        Recording[] alike =
        [
            .. survey.Recordings.Where(one => one.Channels.Length > 0 && one.Channels.SequenceEqual(first.Channels)),
        ];
        if (alike.Length > 0)
        {
            StrideProfiles.AddTo(page, alike, Marks(alike), palette, survey.Recordings.Except(alike));
        }

        AddWarnings(page, survey);
        return page;
    }

    // Phases are the first column of labels that goes round in a loop.
    private static StrideMarks Marks(Recording[] recordings)
    {
        var further = recordings.SelectMany(one => one.LabelColumns.Skip(1)).Select(column => (string?)column.Name);
        foreach (string? column in further.Distinct().Prepend(null))
        {
            Recording[] labelled = [.. recordings.Select(one => column is null ? one : LedBy(one, column))];
            string[] labels = Names.Sorted(labelled.IncludedLabels());
            if (labels.Length > 1 && new LabelCourse(labelled, labels).FindLoop(_ => { }) is [int first, ..])
            {
                return new StrideMarks(recordings, labels[first], column);
            }
        }

        return new StrideMarks(recordings, null);

        static Recording LedBy(Recording one, string column) =>
            one with
            {
                Labels = one.LabelsNamed(column)?.Labels ?? new string?[one.Rows],
            };
    }

    private static void AddWarnings(Page page, Survey survey)
    {
        if (survey.Warnings.Length > 0)
        {
            page.Section("Warnings");
        }

        foreach (var finding in survey.Findings)
        {
            page.Cautions([$"Warning: {finding.Brief.Split('\n')[0]}"]);
            AddLines("lines for locomode.yaml", "In that file, they mend the data as it is read.", finding.Mends);
        }

        page.Cautions(survey.Remarks.Select(remark => $"Warning: {remark}"));
        foreach (var finding in survey.Findings.Where(finding => finding.Recordings.Skip(1).Any()))
        {
            page.Section($"File by file: {finding.Cases[0].Text}");
            var lines = finding.Cases.SelectMany(one =>
                one.Details is [] ? one.Recordings.Select(recording => $"{recording.Place}: {one.Text}") : one.Details
            );
            AddLines("recording", "Each file that the warning is about, and what was found in it.", [.. lines]);
        }

        void AddLines(string heading, string meaning, string[] lines)
        {
            if (lines.Length > 0)
            {
                string[] more =
                    lines.Length > MostDetails ? [$"and {lines.Length - MostDetails} more, which --json lists"] : [];
                var rows = lines.Take(MostDetails).Concat(more).Select(line => new[] { line });
                page.Table(TextTable.Of([heading], rows).Explaining(heading, meaning));
            }
        }
    }
}
