using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Decoding;

namespace Locomode.Storage;

/// <summary>A model's further outputs in its file.</summary>
internal static class OutputStorage
{
    private const string Key = "outputs";

    public static void Write(SafetensorsFile file, ModelOutputs outputs)
    {
        if (outputs is { Labels: [], Cycle: null, Targets: [] })
        {
            return;
        }

        file.Put(Key, Json(outputs));
        foreach (var (index, output) in outputs.Labels.Index())
        {
            DecoderStorage.Write(file, Prefix(index), output.Decoder, output.Labels);
        }
    }

    public static JsonObject Json(ModelOutputs outputs) =>
        new()
        {
            ["labels"] = new JsonArray([
                .. outputs.Labels.Select(one => new JsonObject
                {
                    ["name"] = one.Name,
                    ["labels"] = JsonText.Array(one.Labels),
                }),
            ]),
            ["cycle"] = outputs.Cycle is { } cycle ? Json(cycle) : null,
            ["targets"] = new JsonArray([.. outputs.Targets.Select(Json)]),
            ["mode_changes_in"] = JsonText.Array(outputs.ModeChangesIn),
            ["step_event"] = outputs.StepEvent,
        };

    public static ModelOutputs Read(SafetensorsFile file)
    {
        if (!file.Metadata.ContainsKey(Key))
        {
            return ModelOutputs.None;
        }

        var outputs = file.Json(Key);
        var cycle = outputs.GetProperty("cycle");
        return new ModelOutputs
        {
            Labels = [.. outputs.GetProperty("labels").EnumerateArray().Select(ReadLabels)],
            Cycle = cycle.ValueKind == JsonValueKind.Null ? null : ReadCycle(cycle),
            Targets = [.. outputs.GetProperty("targets").EnumerateArray().Select(ReadTarget)],
            ModeChangesIn = JsonText.Texts(outputs.GetProperty("mode_changes_in")),
            StepEvent = JsonText.Text(outputs.GetProperty("step_event")),
        };

        LabelOutput ReadLabels(JsonElement output, int index)
        {
            string[] labels = JsonText.Texts(output.GetProperty("labels"));
            return new(
                JsonText.Text(output.GetProperty("name")),
                labels,
                DecoderStorage.Read(file, Prefix(index), labels)
            );
        }
    }

    private static string Prefix(int index) => $"{Key}.{index}.";

    private static JsonObject Json(CycleOutput cycle) =>
        new()
        {
            ["column"] = cycle.Column,
            ["learned"] = cycle.IsLearned,
            ["usual_rate_hz"] = cycle.UsualRateHz,
        };

    private static CycleOutput ReadCycle(JsonElement cycle) =>
        new(
            JsonText.Text(cycle.GetProperty("column")),
            cycle.GetProperty("learned").GetBoolean(),
            cycle.GetProperty("usual_rate_hz").GetSingle()
        );

    private static JsonObject Json(NumberOutput target) =>
        new()
        {
            ["name"] = target.Name,
            ["mean"] = target.Mean,
            ["deviation"] = target.Deviation,
            ["speed_power"] = target.SpeedPower,
        };

    private static NumberOutput ReadTarget(JsonElement target) =>
        new(
            JsonText.Text(target.GetProperty("name")),
            target.GetProperty("mean").GetSingle(),
            target.GetProperty("deviation").GetSingle(),
            target.GetProperty("speed_power").GetInt32()
        );
}
