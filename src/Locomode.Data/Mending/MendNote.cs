using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Data.Files;
using Locomode.Storage;

namespace Locomode.Data.Mending;

/// <summary>
/// A hidden file beside a recording that Locomode wrote, which lists the mends that are in its values already. Without
/// it a locomode.yaml or a model would make them again.
/// </summary>
internal static class MendNote
{
    private const string Ending = ".mends.json";
    private const int LargestFile = 16 << 20;

    public static string PathFor(string recordingPath) =>
        Path.Combine(Path.GetDirectoryName(recordingPath) ?? "", $".{Path.GetFileName(recordingPath)}{Ending}");

    public static bool IsOne(string path) => path.EndsWith(Ending, StringComparison.Ordinal);

    public static string Text(MendsMade made)
    {
        var note = new JsonObject
        {
            ["about"] = "The recording of this name has had these mends. Keep this file beside it.",
            ["values"] = MendStorage.Json(made.Values.Select(one => one.Mend)),
            ["scoped"] = new JsonArray([.. made.Values.Select(one => (JsonNode)one.IsScoped)]),
            ["label_shifts_s"] = new JsonArray([.. made.LabelShiftsS.Select(shiftS => (JsonNode)shiftS)]),
            ["shifts_s"] = new JsonArray([.. made.Shifts.Select(one => new JsonArray(one.Channel, one.ByS))]),
            ["renamed"] = new JsonArray([.. made.Renamed.Select(one => new JsonArray(one.Channel, one.Column))]),
        };
        return $"{note.ToJsonString()}\n";
    }

    public static MendsMade Read(string recordingPath)
    {
        string path = PathFor(recordingPath);
        if (!File.Exists(path))
        {
            return MendsMade.None;
        }

        using var file = new SourceFile(path);
        using var lines = new LineReader(file.Stream, path, null);
        string text = lines.ReadToEnd(LargestFile) ?? "";
        try
        {
            return Parsed(JsonElement.Parse(text));
        }
        catch (Exception cause) when (cause is not OutOfMemoryException)
        {
            throw new InputException(
                $"{path}: this note of the mends in {Path.GetFileName(recordingPath)} is damaged. Convert that file "
                    + "again, or delete the note if the file has had no mends.",
                cause
            );
        }
    }

    private static MendsMade Parsed(JsonElement note)
    {
        IEnumerable<JsonElement> List(string key) => note.GetProperty(key).EnumerateArray();
        bool[] scoped = [.. List("scoped").Select(one => one.GetBoolean())];
        return new MendsMade
        {
            Values =
            [
                .. List("values")
                    .Select(
                        (mend, place) => new MadeMend(MendStorage.Read(mend), scoped[place]) { IsOnlyInFile = true }
                    ),
            ],
            LabelShiftsS = [.. List("label_shifts_s").Select(one => one.GetDouble())],
            Shifts = [.. List("shifts_s").Select(one => (JsonText.Text(one[0]), one[1].GetDouble()))],
            Renamed = [.. List("renamed").Select(one => (JsonText.Text(one[0]), JsonText.Text(one[1])))],
        };
    }
}
