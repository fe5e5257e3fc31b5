using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Decoding;
using Locomode.Validation;

namespace Locomode.Storage;

/// <summary>
/// A model's outputs in its file. The leading labels have keys of their own, as format 1 gave them; the others are
/// listed by kind.
/// </summary>
internal static class OutputStorage
{
    private const string Key = "outputs";

    /// <summary>Whether there is more than formats 1 and 2 could hold.</summary>
    public static bool NeedsList(OutputList outputs) =>
        outputs.Skip(1).Any(output => output is not CycleOutput { IsFollowed: false });

    public static void Write(SafetensorsFile file, OutputList outputs)
    {
        file.Put("labels", JsonText.Array(outputs.Leading.Labels));
        file.Metadata["label_column"] = outputs.Leading.Name;
        foreach (var (index, output) in outputs.Labels.Index())
        {
            DecoderStorage.Write(file, Prefix(index), output.Decoder, output.Labels);
        }

        if (NeedsList(outputs))
        {
            file.Put(Key, Json(outputs));
        }
    }

    public static JsonObject Json(OutputList outputs) =>
        new()
        {
            ["labels"] = new JsonArray([.. outputs.Labels.Skip(1).Select(Json)]),
            ["cycle"] = outputs.Cycle is { IsFollowed: true } cycle ? Json(cycle) : null,
            ["targets"] = new JsonArray([.. outputs.Targets.Select(Json)]),
            ["mode_changes_in"] = JsonText.Array(outputs.Phases?.ModeChangesIn ?? []),
            ["step_event"] = outputs.Phases?.StepEvent ?? "",
        };

    public static OutputList Read(SafetensorsFile file)
    {
        List<ModelOutput> outputs = [ReadLabels(file.Metadata["label_column"], file.Json("labels"), 0)];
        if (!file.Metadata.ContainsKey(Key))
        {
            return WithCycle(new OutputList(outputs));
        }

        var listed = file.Json(Key);
        foreach (var output in listed.GetProperty("labels").EnumerateArray())
        {
            outputs.Add(ReadLabels(NameOf(output), output.GetProperty("labels"), outputs.Count));
        }

        if (listed.GetProperty("cycle") is { ValueKind: not JsonValueKind.Null } cycle)
        {
            outputs.Add(ReadCycle(cycle));
        }

        outputs.AddRange(listed.GetProperty("targets").EnumerateArray().Select(ReadTarget));
        return WithStepRules(WithCycle(new OutputList(outputs)), listed);

        LabelOutput ReadLabels(string name, JsonElement texts, int index)
        {
            string[] labels = JsonText.Texts(texts);
            return new(name, labels, DecoderStorage.Read(file, Prefix(index), labels));
        }
    }

    private static string Prefix(int index) => index == 0 ? "" : $"{Key}.{index - 1}.";

    private static string NameOf(JsonElement output) => JsonText.Text(output.GetProperty("name"));

    private static OutputList WithCycle(OutputList outputs) =>
        outputs is { Phases: not null, Cycle: null }
            ? new([.. outputs.Labels, new CycleOutput("", CycleSource.BareTiming, UsualRateHz: 1), .. outputs.Targets])
            : outputs;

    private static OutputList WithStepRules(OutputList outputs, JsonElement listed)
    {
        string[] changesIn = JsonText.Texts(listed.GetProperty("mode_changes_in"));
        string stepEvent = JsonText.Text(listed.GetProperty("step_event"));
        Require.That(outputs.Phases is not null || (changesIn, stepEvent) is ([], ""), "its rules need phases");
        return outputs.With<LabelOutput>(one =>
            ReferenceEquals(one, outputs.Phases) ? one with { ModeChangesIn = changesIn, StepEvent = stepEvent } : one
        );
    }

    private static JsonObject Json(LabelOutput output) =>
        new() { ["name"] = output.Name, ["labels"] = JsonText.Array(output.Labels) };

    private static JsonObject Json(CycleOutput cycle) =>
        new()
        {
            ["column"] = cycle.Name,
            ["learned"] = cycle.IsLearned,
            ["usual_rate_hz"] = cycle.UsualRateHz,
        };

    private static CycleOutput ReadCycle(JsonElement cycle) =>
        new(
            JsonText.Text(cycle.GetProperty("column")),
            cycle.GetProperty("learned").GetBoolean() ? CycleSource.Learned : CycleSource.Timed,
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
            NameOf(target),
            target.GetProperty("mean").GetSingle(),
            target.GetProperty("deviation").GetSingle(),
            target.GetProperty("speed_power").GetInt32()
        );
}
