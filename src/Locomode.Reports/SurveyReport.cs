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
                    $"{person.SelectMany(recording => recording.Labels.Distinct()).OfType<string>().Distinct().Count()}",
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
        page.Section("By label");
        page.Table(ByLabel(survey));
        page.Section("By person");
        page.Table(ByPerson(survey));
        var palette = new Palette(survey.Labels.Select(label => label.Label));
        var timelines = new Timelines();
        survey.BySubject.ToList().ForEach(person => timelines.See(person.First()));
        timelines.AddTo(page, palette);
        Recording[] alike =
        [
            .. survey.Recordings.Where(one => one.Channels.Length > 0 && one.Channels.SequenceEqual(first.Channels)),
        ];
        if (alike.Length > 0)
        {
            string[] labels = [.. survey.Labels.Select(label => label.Label)];
            int[] loop = labels.Length > 1 ? new LabelCourse(alike, labels).FindLoop(_ => { }) : [];
            StrideProfiles.AddTo(
                page,
                alike,
                new StrideMarks(alike, loop.Length > 0 ? labels[loop[0]] : null),
                palette
            );
        }

        AddWarnings(page, survey);
        return page;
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
            AddLines("lines for locomode.yaml", finding.Mends);
        }

        page.Cautions(survey.Remarks.Select(remark => $"Warning: {remark}"));
        foreach (var finding in survey.Findings.Where(finding => finding.Recordings.Skip(1).Any()))
        {
            page.Section($"File by file: {finding.Cases[0].Text}");
            var lines = finding.Cases.SelectMany(one =>
                one.Details is [] ? one.Recordings.Select(recording => $"{recording.Place}: {one.Text}") : one.Details
            );
            AddLines("recording", [.. lines]);
        }

        void AddLines(string heading, string[] lines)
        {
            if (lines.Length > 0)
            {
                string[] more =
                    lines.Length > MostDetails ? [$"and {lines.Length - MostDetails} more, which --json lists"] : [];
                page.Table(
                    TextTable.Of([heading], lines.Take(MostDetails).Concat(more).Select(line => new[] { line }))
                );
            }
        }
    }
}
