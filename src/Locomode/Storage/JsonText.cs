using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Locomode.Storage;

/// <summary>JSON for people and scripts to read: quotes and accents stay as they are, since it is never HTML.</summary>
internal static class JsonText
{
    public static JsonSerializerOptions Options { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonArray Array(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    public static string Text(JsonElement text) => text.GetString() ?? throw new JsonException("null for a text");

    public static string[] Texts(JsonElement array) => [.. array.EnumerateArray().Select(Text)];

    /// <summary>Metadata is text, so a list or an object goes in as JSON.</summary>
    public static void Put(this SafetensorsFile file, string key, JsonNode value) =>
        file.Metadata[key] = value.ToJsonString(Options);

    public static JsonElement Json(this SafetensorsFile file, string key) => JsonElement.Parse(file.Metadata[key]);

    public static JsonObject Object(IEnumerable<KeyValuePair<string, string>> pairs) =>
        new(
            pairs
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))
        );
}
