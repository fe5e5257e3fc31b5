using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Checks;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Inspection;
using Locomode.Data.Recordings;
using Locomode.Storage;

namespace Locomode.Cli.Printing;

/// <summary>Tells what is wrong with a data set.</summary>
internal static class FindingPrinter
{
    /// <summary>
    /// Reads recordings that are to be learned from, and warns of all that 'inspect' would find in them.
    /// </summary>
    public static (List<Recording> Recordings, Finding[] Findings) Load(
        Terminal terminal,
        string[] paths,
        ReadOptions options
    )
    {
        var recordings = DataSet.Load(paths, options, terminal.Warn, tellsNotes: false);
        Finding[] findings =
        [
            .. new SensorFileGuess(options, recordings).Findings(paths),
            .. DataChecks.Of(recordings),
        ];
        Warn(terminal, findings);
        return (recordings, findings);
    }

    public static void Warn(Terminal terminal, IEnumerable<Finding> findings)
    {
        foreach (var finding in findings)
        {
            terminal.Note($"warning: {finding.Brief}");
        }
    }

    public static JsonArray Json(IEnumerable<Finding> findings) => new([.. findings.Select(Json)]);

    private static JsonObject Json(Finding finding) =>
        new()
        {
            ["kind"] = JsonNamingPolicy.SnakeCaseLower.ConvertName(finding.Kind.ToString()),
            ["people"] = JsonText.Array(finding.Recordings.Subjects()),
            ["files"] = JsonText.Array(finding.Recordings.Select(one => one.Place).Distinct()),
            ["channels"] = JsonText.Array(finding.Cases.SelectMany(one => one.Channels).Distinct()),
            ["mend"] = JsonText.Array(finding.Mends),
            ["details"] = JsonText.Array(finding.Cases.SelectMany(one => one.Details)),
        };
}
