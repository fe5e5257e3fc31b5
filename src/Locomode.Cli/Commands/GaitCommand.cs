using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;
using Locomode.Learning.Analysis.Gait;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Reports;

namespace Locomode.Cli.Commands;

internal static class GaitCommand
{
    public static Command Create(Terminal terminal)
    {
        var modelPath = Flags.Path("MODEL", "A phase model.");
        var data = Flags.Data();
        var otherPath = Flags.Input(
            "--other",
            "MODEL",
            "The other leg's phase model, for symmetry. A mirrored data set needs none."
        );
        var strides = Flags
            .Text("--strides", "FILE.csv", "Write a row for each stride, with its events.")
            .As(PathRole.OutputFile);
        var json = Flags.Json();
        var command = new Command("gait", "Measure stride time, cadence and phases.")
        {
            modelPath,
            data,
            otherPath,
            strides,
            json,
        };
        var reporting = new ReportFlag(command);
        var reading = new ReadFlags(command);
        command.SetAction(parsed =>
        {
            var (model, recordings) = Load(parsed.GetRequiredValue(modelPath));
            var sides = recordings.ToLookup(recording => recording.Side == Mirror.Mirrored);
            var findings = new InputFindings();
            var gait = GaitAnalysis.Of(model, sides.Count > 1 ? sides[false] : recordings, findings.See);
            var other =
                parsed.GetValue(otherPath) is string path && Load(path) is var (otherModel, otherRecordings)
                    ? GaitAnalysis.Of(otherModel, otherRecordings, findings.See)
                : sides.Count > 1 ? GaitAnalysis.Of(model, sides[true], findings.See)
                : null;
            var others = other?.Warnings.Select(warning => $"the other side of {warning}") ?? [];
            string[] warnings = [.. findings.Warnings(), .. gait.Warnings, .. others];
            Array.ForEach(warnings, terminal.Warn);
            var report = new GaitReport(gait, other, warnings);
            if (parsed.GetValue(strides) is string table)
            {
                WholeFile.WriteText(table, gait.WriteStrides);
            }

            var origin = GivenCall.Origin(parsed, recordings, model);
            reporting.Write(parsed, terminal, origin, report.Page);
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(origin.In(report.Json()));
            }
            else
            {
                terminal.Print($"{report.Summary}\n");
                terminal.PrintTables(report.Tables);
            }

            (Model, List<Recording>) Load(string file)
            {
                var loaded = Flags.LoadModel(file);
                var options = reading.Read(parsed, loaded).WithoutLabels();
                return loaded.Parts.Outputs.Phases is not null
                    ? (loaded, DataSet.Load(parsed.GetRequiredValue(data), options, terminal.Warn))
                    : throw new InputException(
                        $"{file} is a mode model. Gait parameters need a phase model, trained on phase labels."
                    );
            }
        });
        return command;
    }
}
