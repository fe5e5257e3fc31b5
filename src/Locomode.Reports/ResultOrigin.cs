using System.Text.Json.Nodes;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Reports;

/// <summary>What made a result: enough to make it again, and to tell whether the data is still the same.</summary>
internal sealed record ResultOrigin(CallRecord Call)
{
    /// <summary>The model that was run, if one was given.</summary>
    public Model? Model { get; init; }

    /// <summary>Those of each method that was trained, by its name.</summary>
    public (string Method, IReadOnlyDictionary<string, string> Values)[] Settings
    {
        get => field ?? (Model?.Parts.Provenance is { } own ? [(own.Method, own.Settings)] : []);
        init;
    }

    public int? Seed
    {
        get => field ?? Model?.Parts.Provenance.Seed;
        init;
    }

    /// <summary>The result with this under the key provenance.</summary>
    public JsonObject In(JsonObject result)
    {
        result["provenance"] = Json();
        return result;
    }

    public JsonObject Json()
    {
        var json = Call.Json();
        json["seed"] = Seed;
        json["settings"] = new JsonObject(
            Settings.Select(one => KeyValuePair.Create(one.Method, (JsonNode?)JsonText.Object(one.Values)))
        );
        if (Model is not null)
        {
            json["model_checksum"] = ModelWriter.Checksum(Model.Parts);
            json["model_provenance"] = CallRecord.Json(Model.Parts.Provenance.Calls);
        }

        return json;
    }

    /// <summary>The page with this as its last section.</summary>
    public Page On(Page page)
    {
        List<string[]> rows =
        [
            ["version", $"Locomode {Call.Version}"],
            ["command", Call.Text],
            ["data checksum", Call.DataChecksum],
        ];
        if (Model is not null)
        {
            rows.Add(["model checksum", ModelWriter.Checksum(Model.Parts)]);
            rows.AddRange(Model.Parts.Provenance.Calls.Select(call => new[] { "model made by", Sentence(call) }));
        }

        rows.AddRange(Seed is null ? [] : [["seed", $"{Seed}"]]);
        foreach (var (method, values) in Settings)
        {
            rows.Add([$"settings of {method}", string.Join(' ', values.Select(one => $"{one.Key}={one.Value}"))]);
        }

        page.Section("What made this", "The data's checksum is of the samples and labels as they were read.");
        page.Table(
            TextTable
                .Of(["what", "value"], rows, textColumns: 2)
                .Explaining(["what", "value"], "With the same version, command, settings and data, the result repeats.")
        );
        return page;
    }

    public static string Sentence(CallRecord call) =>
        $"Locomode {call.Version}, {call.Text}, on data with the checksum {call.DataChecksum}";
}
