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
    private const string HorizonKey = "horizon_ms";

    /// <summary>Whether there is more than formats 1 and 2 could hold.</summary>
    public static bool NeedsList(OutputList outputs) =>
        outputs.Leading.HorizonMs > 0 || outputs.Skip(1).Any(output => output is not CycleOutput { IsFollowed: false });

    public static bool NeedsFormat4(OutputList outputs) =>
        outputs.Any(output =>
            output is { HorizonMs: > 0 } or NumberOutput { HasBand: true } or LabelOutput { Decoder.Costs.Length: > 0 }
        );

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
        WithHorizon(
            outputs.Leading,
            new()
            {
                ["labels"] = new JsonArray([.. outputs.Labels.Skip(1).Select(Json)]),
                ["cycle"] = outputs.Cycle is { IsFollowed: true } cycle ? Json(cycle) : null,
                ["targets"] = new JsonArray([.. outputs.Targets.Select(Json)]),
                ["mode_changes_in"] = JsonText.Array(outputs.Phases?.ModeChangesIn ?? []),
                ["step_event"] = outputs.Phases?.StepEvent ?? "",
            }
        );

    public static OutputList Read(SafetensorsFile file)
    {
        List<ModelOutput> outputs = [ReadLabels(file.Metadata["label_column"], file.Json("labels"), 0)];
        if (!file.Metadata.ContainsKey(Key))
        {
            return WithCycle(new OutputList(outputs));
        }

        var listed = file.Json(Key);
        outputs[0] = outputs[0] with { HorizonMs = HorizonOf(listed) };
        foreach (var output in listed.GetProperty("labels").EnumerateArray())
        {
            var labels = ReadLabels(NameOf(output), output.GetProperty("labels"), outputs.Count);
            outputs.Add(labels with { HorizonMs = HorizonOf(output) });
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

    private static double HorizonOf(JsonElement output) =>
        output.TryGetProperty(HorizonKey, out var ms) ? ms.GetDouble() : 0;

    private static JsonObject WithHorizon(ModelOutput output, JsonObject json)
    {
        if (output.HorizonMs > 0)
        {
            json[HorizonKey] = output.HorizonMs;
        }

        return json;
    }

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
        WithHorizon(output, new() { ["name"] = output.Name, ["labels"] = JsonText.Array(output.Labels) });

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

    private static JsonObject Json(NumberOutput target)
    {
        var json = new JsonObject
        {
            ["name"] = target.Name,
            ["mean"] = target.Mean,
            ["deviation"] = target.Deviation,
            ["speed_power"] = target.SpeedPower,
        };
        if (target.Channel >= 0)
        {
            json["channel"] = new JsonObject { ["index"] = target.Channel, ["change"] = target.ChangeDeviation };
        }

        if (target.HasBand)
        {
            json["band"] = new JsonObject { ["scale"] = target.BandScale, ["held_out"] = target.IsBandScaled };
        }

        return WithHorizon(target, json);
    }

    private static NumberOutput ReadTarget(JsonElement target)
    {
        bool hasChannel = target.TryGetProperty("channel", out var channel);
        bool hasBand = target.TryGetProperty("band", out var band);
        return new(
            NameOf(target),
            target.GetProperty("mean").GetSingle(),
            target.GetProperty("deviation").GetSingle(),
            target.GetProperty("speed_power").GetInt32()
        )
        {
            HorizonMs = HorizonOf(target),
            Channel = hasChannel ? channel.GetProperty("index").GetInt32() : -1,
            ChangeDeviation = hasChannel ? channel.GetProperty("change").GetSingle() : 0,
            BandScale = hasBand ? band.GetProperty("scale").GetSingle() : 0,
            IsBandScaled = hasBand && band.GetProperty("held_out").GetBoolean(),
        };
    }
}
