using System.Text.Json;
using System.Text.Json.Nodes;

namespace Locomode.Storage;

/// <summary>The command that made a model or a result. It has no path and no date, so that it repeats.</summary>
/// <param name="Version">Of Locomode.</param>
/// <param name="Command">Such as train.</param>
/// <param name="Choices">Each flag that bears on the result, with its values.</param>
/// <param name="DataChecksum">Of the recordings as they were read.</param>
internal sealed record CallRecord(
    string Version,
    string Command,
    IReadOnlyDictionary<string, string[]> Choices,
    string DataChecksum
)
{
    public static string ThisVersion { get; } = typeof(CallRecord).Assembly.GetName().Version!.ToString(3);

    /// <summary>The command with its flags, as they would be typed.</summary>
    public string Text =>
        string.Join(
            ' ',
            Sorted
                .SelectMany(flag => flag.Value.Select(value => $"--{flag.Key} {value}").DefaultIfEmpty($"--{flag.Key}"))
                .Prepend(Command)
        );

    private IEnumerable<KeyValuePair<string, string[]>> Sorted =>
        Choices.OrderBy(one => one.Key, StringComparer.Ordinal);

    public static CallRecord Read(JsonElement json) =>
        new(
            JsonText.Text(json.GetProperty("version")),
            JsonText.Text(json.GetProperty("command")),
            json.GetProperty("choices")
                .EnumerateObject()
                .ToDictionary(one => one.Name, one => JsonText.Texts(one.Value)),
            JsonText.Text(json.GetProperty("data_checksum"))
        );

    public static JsonArray Json(IEnumerable<CallRecord> calls) => new([.. calls.Select(call => call.Json())]);

    public JsonObject Json() =>
        new()
        {
            ["version"] = Version,
            ["command"] = Command,
            ["choices"] = new JsonObject(
                Sorted.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)JsonText.Array(one.Value)))
            ),
            ["data_checksum"] = DataChecksum,
        };
}
