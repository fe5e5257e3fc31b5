using System.Text.Json.Nodes;
using Locomode.Learning.Analysis.Gait;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;
using Locomode.Reports.Sections;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Reports;

/// <summary>Gait parameters as words, tables, JSON and a page; with the other side's, their symmetry too.</summary>
internal sealed class GaitReport(GaitAnalysis gait, GaitAnalysis? other, string[] warnings)
{
    // More bars than this are thinner than a pixel.
    private const int StridesPerChart = 500;

    public string Summary =>
        (
            gait.Strides.Length == 0
                ? "No strides of steady walking were found."
                : $"{NumberText.Count(gait.Strides.Length, "stride")} of {NumberText.Figure(gait.StrideTimeS, 3)} s "
                    + $"(the median), or {NumberText.Figure(gait.CadenceStepsPerMin)} steps a minute."
        )
        + $" Left out: {gait.PassedOver - gait.Lost} in turns or irregular, and {gait.Lost} lost to faults or "
        + "unfamiliar input.";

    public IEnumerable<(string Heading, TextTable Table)> Tables
    {
        get
        {
            yield return ("By person; phases in % of the stride", ByPerson());
            yield return ("Each channel in each phase: the mean, and in brackets the peak", ByChannel());
            if (other is not null)
            {
                yield return ("Symmetry: the difference in % of the two sides' mean", Symmetry(other));
            }
        }
    }

    private string[] Channels => gait.Recordings[0].Channels;

    public JsonObject Json()
    {
        var json = Json(gait);
        json["subjects"] = ScoresJson.Object(
            gait.BySubject.Select(person => (person.Subject, (JsonNode?)Json(person.Analysis)))
        );
        json["warnings"] = JsonText.Array(warnings);
        if (other is not null)
        {
            json["other_side"] = Json(other);
            json["symmetry"] = ScoresJson.Object(
                gait.Symmetry(other).Select(row => (row.Name, ScoresJson.Number(row.Index)))
            );
        }

        return json;
    }

    public Page Page()
    {
        var page = new Page("Gait parameters");
        var palette = new Palette(gait.Phases);
        page.Answer(
            Summary,
            $"From {NumberText.Amount(gait.Recordings)}. "
                + "The phases are model-labelled: they are a phase model's decisions."
        );
        page.Cautions(warnings);
        foreach (var (heading, table) in Tables)
        {
            page.Section(heading);
            page.Table(table);
        }

        page.Section(
            "Stride by stride",
            "The measured strides of each person, in order."
                + (other is null ? "" : " This chart and those below leave out the other side.")
        );
        page.Charts(gait.BySubject.SelectMany(person => StrideCharts(person.Subject, person.Analysis, palette)));
        var timelines = new Timelines();
        foreach (var recording in gait.Recordings)
        {
            timelines.See(recording with { Labels = new string?[recording.Rows] }, recording.Labels);
        }

        timelines.AddTo(page, palette);
        StrideProfiles.AddTo(page, gait.Recordings, new StrideMarks(gait.Recordings, gait.Phases[0]), palette);
        return page;
    }

    private TextTable ByPerson()
    {
        string[] header = ["person", "strides", "stride s", "deviation ms", "variation %", "steps/min", .. gait.Phases];
        return TextTable
            .Of(header, gait.BySubject.Select(person => Row(person.Subject, person.Analysis)))
            .Explaining("person", "Whose strides the row is of.")
            .Explaining("strides", "How many were measured, each from one contact of the foot to its next.")
            .Explaining("stride s", "The median time of a stride.")
            .Explaining("deviation ms", "The standard deviation of the stride time.")
            .Explaining("variation %", "That deviation in percent of the mean stride time.")
            .Explaining("steps/min", "The cadence, at two steps for each median stride.")
            .Explaining(gait.Phases, "The phase's mean percentage of the stride.");

        static string[] Row(string name, GaitAnalysis person) =>
            [
                name,
                $"{person.Strides.Length}",
                NumberText.Figure(person.StrideTimeS, 3),
                NumberText.Figure(1000 * person.StrideTimeDeviationS, 0),
                NumberText.Figure(person.StrideTimeVariation),
                NumberText.Figure(person.CadenceStepsPerMin),
                .. person.Phases.Select((_, phase) => NumberText.Figure(person.Share(phase))),
            ];
    }

    private TextTable ByChannel()
    {
        var table = TextTable.Of(["channel", .. gait.Phases], Channels.Select(Row)) with { InBrackets = "peak" };
        return table
            .Explaining("channel", "One column of numbers from a sensor.")
            .Explaining(gait.Phases, "The mean in the phase, and in brackets a stride's mean peak.");

        string[] Row(string name, int channel)
        {
            var levels = gait.Phases.Select((_, phase) => gait.Level(channel, phase));
            return [name, .. levels.Select(level => NumberText.Spread(level.Mean, level.Peak, 2))];
        }
    }

    private TextTable Symmetry(GaitAnalysis otherSide)
    {
        var rows = gait.Symmetry(otherSide)
            .Select(row =>
                new[]
                {
                    row.Name,
                    NumberText.Figure(row.This, 3),
                    NumberText.Figure(row.Other, 3),
                    NumberText.Figure(row.Index),
                }
            );
        return TextTable
            .Of(["parameter", "this side", "other side", "index"], rows)
            .Explaining("parameter", "A time in seconds, or a phase's percentage of the stride.")
            .Explaining("this side", "The leg of the first model, or the leg as recorded.")
            .Explaining("other side", "The leg of the other model, or the mirrored leg.")
            .Explaining("index", "This side less the other, in percent of their mean. 0 is symmetric.");
    }

    private static IEnumerable<(string, Figure)> StrideCharts(string name, GaitAnalysis person, Palette palette)
    {
        int count = person.Strides.Length;
        for (int first = 0; first < Math.Max(1, count); first += StridesPerChart)
        {
            int end = Math.Min(count, first + StridesPerChart);
            string part = count > StridesPerChart ? $", strides {first + 1} to {end}" : "";
            yield return (name + part, Strides(person, first, end, palette));
        }
    }

    private static Figure Strides(GaitAnalysis person, int first, int end, Palette palette)
    {
        var figure = new Figure("stride", "duration (s)");
        figure.Layout["barmode"] = "stack";
        foreach (var (phase, name) in person.Phases.Index())
        {
            var durations = Figure.Numbers(person.Strides[first..end].Select(stride => stride.PhaseS(phase)), "F3");
            figure.Add(
                "bar",
                name,
                new()
                {
                    ["y"] = durations,
                    ["x0"] = first + 1,
                    ["marker"] = new JsonObject { ["color"] = palette[name] },
                }
            );
        }

        return figure;
    }

    private static JsonObject Json(GaitAnalysis gait) =>
        new()
        {
            ["strides"] = gait.Strides.Length,
            ["strides_passed_over"] = gait.PassedOver,
            ["strides_lost"] = gait.Lost,
            ["stride_time_s"] = ScoresJson.Number(gait.StrideTimeS),
            ["stride_time_sd_s"] = ScoresJson.Number(gait.StrideTimeDeviationS),
            ["stride_time_cv"] = ScoresJson.Number(gait.StrideTimeVariation),
            ["cadence_steps_per_min"] = ScoresJson.Number(gait.CadenceStepsPerMin),
            ["phase_share"] = ByPhase(gait, gait.Share),
            ["channel_means"] = ScoresJson.Object(
                gait.Recordings[0]
                    .Channels.Select(
                        (name, channel) => (name, (JsonNode?)ByPhase(gait, phase => gait.Level(channel, phase).Mean))
                    )
            ),
        };

    private static JsonObject ByPhase(GaitAnalysis gait, Func<int, double?> figure) =>
        ScoresJson.Object(gait.Phases.Select((name, phase) => (name, ScoresJson.Number(figure(phase)))));
}
