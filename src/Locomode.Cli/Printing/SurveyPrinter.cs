using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Inspection;
using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Printing;

/// <summary>Describes recordings.</summary>
internal static class SurveyPrinter
{
    private const int MostArrays = 300;

    public static void Print(Terminal terminal, Survey survey)
    {
        var recordings = survey.Recordings;
        var rates = recordings.Select(recording => recording.RateHz).OfType<double>().ToList();
        bool alike = rates.Count == 0 || rates.Max() < 1.02 * rates.Min();
        string rate = alike
            ? NumberText.Short(survey.RateHz)
            : $"{NumberText.Short(rates.Min())} to {NumberText.Short(rates.Max())}";
        terminal.Print($"{NumberText.Amount(recordings)}: {NumberText.Count(survey.Rows, "row")} at {rate} Hz");
        terminal.Print($"  time      {Names.List(recordings.Select(recording => recording.Notes.Time).Distinct(), 3)}");
        terminal.Print($"  label     {Names.List(recordings.Select(Label).Distinct(), 3)}");
        terminal.Print($"  channels  {Names.List(survey.Channels, 60)}");
        foreach (var reason in LeftOut(survey).GroupBy(column => column.Value, column => column.Key))
        {
            terminal.Print($"  left out  {Names.List(reason)} ({reason.Key})");
        }

        terminal.Print($"  checksum  {DataChecksum.Of(recordings)}");
        PrintIfAny("trials", recordings.Select(recording => recording.Trial).Where(trial => trial.Length > 0), 8);
        PrintIfAny("not read", Unread(survey), 4);
        foreach (string path in recordings.SelectMany(recording => recording.Notes.ChoicesFrom).Distinct().Take(5))
        {
            terminal.Print($"  choices   {path}");
        }

        foreach (var mend in recordings.SelectMany(recording => recording.Notes.Mends).CountBy(place => place).Take(20))
        {
            terminal.Print($"  mended    {NumberText.Count(mend.Value, "recording")} by {mend.Key}");
        }

        var carried = CarriedMends.Of(recordings);
        MendPrinter.Print(terminal, carried.Mends, carried.LeftBehind, "a model trained on them makes");

        terminal.Print();
        if (survey.Labels.Length > 0)
        {
            terminal.PrintTable(SurveyReport.ByLabel(survey));
        }

        terminal.PrintTable(SurveyReport.ByPerson(survey));
        terminal.Output.Flush();
        FindingPrinter.Warn(terminal, survey.Findings);
        Array.ForEach(survey.Remarks, remark => terminal.Note($"warning: {remark}"));

        void PrintIfAny(string heading, IEnumerable<string> items, int most)
        {
            if (items.Any())
            {
                terminal.Print($"  {heading,-10}{Names.List(items.Distinct(), most)}");
            }
        }
    }

    public static void PrintArrays(Terminal terminal, List<(string Name, string Size, string Kind)> arrays)
    {
        if (arrays.Count > 0)
        {
            var rows = arrays.Take(MostArrays).Select(array => new[] { array.Name, array.Size, array.Kind });
            terminal.PrintTable(TextTable.Of(["variable", "size", "holds"], rows, textColumns: 3));
            if (arrays.Count > MostArrays)
            {
                terminal.Print($"and {arrays.Count - MostArrays} more");
            }

            terminal.Output.Flush();
        }
    }

    public static JsonObject Json(Survey survey) =>
        new()
        {
            ["rows"] = survey.Rows,
            ["rate_hz"] = survey.RateHz,
            ["duration_s"] = ScoresJson.Number(survey.DurationS),
            ["channels"] = JsonText.Array(survey.Channels),
            ["labels"] = ScoresJson.Object(survey.Labels.Select(label => (label.Label, (JsonNode?)label.Rows))),
            ["episodes"] = ScoresJson.Object(survey.Labels.Select(label => (label.Label, (JsonNode?)label.Episodes))),
            ["recordings"] = survey.Recordings.Count,
            ["subjects"] = ScoresJson.Object(
                survey.BySubject.Select(person =>
                    (
                        person.Key,
                        (JsonNode?)
                            new JsonObject
                            {
                                ["recordings"] = person.Count(),
                                ["rows"] = person.Sum(recording => (long)recording.Rows),
                                ["duration_s"] = ScoresJson.Number(person.Sum(recording => recording.DurationS)),
                            }
                    )
                )
            ),
            ["time"] = survey.Recordings[0].Notes.Time,
            ["label_column"] = survey.Recordings[0].LabelName,
            ["left_out"] = JsonText.Object(LeftOut(survey)),
            ["warnings"] = JsonText.Array(survey.Warnings),
            ["findings"] = FindingPrinter.Json(survey.Findings),
            ["trials"] = JsonText.Array(survey.Recordings.Where(one => one.Trial.Length > 0).Select(one => one.Place)),
            ["not_read"] = JsonText.Array(Unread(survey)),
        };

    private static IEnumerable<string> Unread(Survey survey) =>
        survey.Recordings.DistinctBy(one => one.Name).SelectMany(one => one.Notes.Unread).Distinct();

    private static string Label(Recording recording) =>
        $"{(recording.LabelName is null ? "none" : $"'{recording.LabelName}'")} ({recording.Notes.LabelReason})";

    private static IEnumerable<KeyValuePair<string, string>> LeftOut(Survey survey) =>
        survey
            .Recordings.SelectMany(recording => recording.Notes.LeftOut)
            .DistinctBy(column => column.Key)
            .Select(column => KeyValuePair.Create(column.Key, column.Value.Text));
}
