using System.Text.Json;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.Text;

namespace Locomode.Data.Labelling;

/// <summary>Reads Label Studio's exports of labelled time series: JSON, JSON-MIN, or CSV with JSON in a cell.</summary>
internal static class LabelStudio
{
    private const int LargestFile = 64 << 20;

    public static bool Recognises(SourceFile file) =>
        file.StartText.TrimStart('\u00EF', '\u00BB', '\u00BF', '\u00FF', '\u00FE').TrimStart()
            is ['{', ..]
                or ['[', '{' or '[' or ']' or <= ' ', ..]
        || file.StartText.Contains("\"\"start\"\"", StringComparison.Ordinal);

    /// <param name="lines">The export.</param>
    /// <param name="recordingPath">Picks the task, if the export has several.</param>
    public static LabelList Read(LineReader lines, string recordingPath)
    {
        string text = lines.ReadToEnd(LargestFile)
            ?? throw new InputException($"{lines.Name}: it is over 64 MB. Export fewer tasks.");
        try
        {
            var tasks = Tasks(text.Trim())
                .Select(task =>
                    (
                        task.Text,
                        Entries: task.Annotations.Select(one => Regions(one, lines.Name).ToList())
                            .FirstOrDefault(regions => regions.Count > 0)
                    )
                )
                .Where(task => task.Entries is not null)
                .ToList();

            // An uploaded file keeps its name, behind some letters of Label Studio's own.
            string name = Path.GetFileName(recordingPath);
            var own =
                tasks.Count == 1
                    ? tasks
                    : tasks.FindAll(task =>
                        "/-\"=,\n".Any(before => $"\n{task.Text}".Contains($"{before}{name}", StringComparison.Ordinal))
                    );
            return own.Count > 0
                ? new LabelList(lines.Name, own[0].Entries!)
                {
                    Warnings =
                        own.Count > 1 ? [$"{lines.Name} has {own.Count} annotations of it; the first is taken"] : [],
                }
                : throw new InputException(
                    tasks.Count == 0
                        ? $"{lines.Name}: it has no regions with a start, an end and a label, as Label Studio "
                            + "writes them."
                        : $"{lines.Name}: none of its {tasks.Count} tasks is for {name}."
                );
        }
        catch (JsonException cause)
        {
            throw new InputException($"{lines.Name}: this is not valid JSON, or is nested over 64 levels deep.", cause);
        }
    }

    private static IEnumerable<(string Text, IEnumerable<JsonElement> Annotations)> Tasks(string text)
    {
        if (text is not ['[' or '{', ..])
        {
            return text.Split('\n')
                .Select(line =>
                    (
                        line,
                        Cells
                            .Of(line, ',')
                            .Where(cell => cell.StartsWith("[{", StringComparison.Ordinal))
                            .Select(cell => JsonElement.Parse(cell))
                    )
                );
        }

        var root = JsonElement.Parse(text);
        bool isList =
            root.ValueKind == JsonValueKind.Array
            && !root.EnumerateArray().Any(item => Field(item, "start") is not null);
        JsonElement[] tasks = isList ? [.. root.EnumerateArray()] : [root];
        return tasks.Select(task => (task.GetRawText(), Annotations(task)));
    }

    private static IEnumerable<JsonElement> Annotations(JsonElement task) =>
        Field(task, "annotations") is { ValueKind: JsonValueKind.Array } list
            ? list.EnumerateArray()
                .Where(annotation => Field(annotation, "was_cancelled")?.ValueKind != JsonValueKind.True)
            : [task];

    private static IEnumerable<LabelEntry> Regions(JsonElement value, string path)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            return value.ValueKind == JsonValueKind.Array
                ? value.EnumerateArray().SelectMany(item => Regions(item, path))
                : [];
        }

        var labels = value
            .EnumerateObject()
            .Where(field =>
                field.Name.EndsWith("labels", StringComparison.Ordinal) && field.Value.ValueKind == JsonValueKind.Array
            )
            .SelectMany(field => field.Value.EnumerateArray());
        return Field(value, "start") is { } start && Field(value, "end") is { } end
            ? labels
                .Take(1)
                .Select(label => new LabelEntry(Time(start, path), Time(end, path), LabelText.Plain(label.ToString())))
            : value.EnumerateObject().SelectMany(field => Regions(field.Value, path));
    }

    private static double Time(JsonElement value, string path) =>
        Names.AsNumber(value.ToString())
        ?? (
            TextStamp.TryParse(value.ToString(), out double seconds, out _)
                ? seconds
                : throw new InputException($"{path}: '{value}' is not a time.")
        );

    private static JsonElement? Field(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var field) ? field : null;
}
