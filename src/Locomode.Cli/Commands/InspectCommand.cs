using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Checks;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Inspection;
using Locomode.Reports;

namespace Locomode.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = Flags.Paths("PATH", "Recordings, folders of them, or models.");
        var json = Flags.Json();
        var command = new Command("inspect", "Show what recordings or a model hold, and what looks wrong.")
        {
            paths,
            json,
        };
        var reporting = new ReportFlag(command);
        var reading = new ReadFlags(command, choosesOutputs: true);
        command.SetAction(parsed =>
        {
            var isModel = parsed.GetRequiredValue(paths).ToLookup(Flags.IsModel);
            var models = isModel[true].Select(path => (Path: path, Model: Flags.LoadModel(path))).ToList();
            var survey = isModel[false].Any()
                ? Look([.. isModel[false]], reading.Read(parsed), parsed.GetValue(json) ? null : terminal)
                : null;
            if (survey is null && reporting.IsGiven(parsed))
            {
                throw new UsageException("--report is for recordings. For a model, give it to evaluate.");
            }

            var origin = new Lazy<ResultOrigin>(() => GivenCall.Origin(parsed, survey!.Recordings));
            if (reporting.IsGiven(parsed))
            {
                reporting.Write(parsed, terminal, origin.Value, () => SurveyReport.Of(survey!));
            }

            if (parsed.GetValue(json))
            {
                JsonNode[] objects =
                [
                    .. models.Select(one => ModelPrinter.Json(one.Model)),
                    .. survey is null ? [] : new[] { origin.Value.In(SurveyPrinter.Json(survey)) },
                ];
                terminal.PrintJson(objects is [var only] ? only : new JsonArray(objects));
                return;
            }

            models.ForEach(one => ModelPrinter.Print(terminal, one.Model, one.Path, withSettings: true));
            if (survey is not null)
            {
                SurveyPrinter.Print(terminal, survey);
            }
        });
        return command;
    }

    // When a file of arrays cannot be read as it is, what it holds is what the user needs to choose from.
    private static Survey Look(string[] paths, ReadOptions options, Terminal? terminal)
    {
        try
        {
            return Survey.Of(paths, options, DataChecks.Of);
        }
        catch (InputException) when (terminal is not null && paths is [var path] && File.Exists(path))
        {
            SurveyPrinter.PrintArrays(terminal, FileListing.Of(path, options.Choices));
            throw;
        }
    }
}
