using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;

namespace Locomode.Reports.Sections;

/// <summary>The pictures of the transitions that a model reports.</summary>
internal static class TransitionSections
{
    public static void AddTo(Page page, TransitionTally tally)
    {
        page.Section("Which transitions are confused");
        page.Chart(ScoreCharts.Confusion(tally.Labels, tally.Count));

        var figure = new Figure(
            "time from the change, or from the start of a marked transition (ms)",
            "reported as a transition (%)"
        );
        var middlesMs = tally.ReportedAroundChange.Select(
            (_, step) => (step - TransitionTally.Steps + 0.5) * TransitionTally.StepMs
        );
        figure.Line(
            "reported",
            Palette.At(0),
            middlesMs,
            tally.ReportedAroundChange.Select(hits => hits.Percent ?? double.NaN)
        );
        figure.Layout["yaxis"]!["rangemode"] = "tozero";
        page.Section(
            "When a transition is reported",
            "A broad hump means that the model sees the change, but not its moment."
        );
        page.Chart(figure);
    }
}
