using System.Globalization;
using System.Text.Json.Nodes;
using Locomode.Guarding;
using Locomode.Kernels;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Storage;

/// <summary>Writes a model in the format of docs/model-format.md. The same model gives the same bytes.</summary>
internal static class ModelWriter
{
    public static void Write(ModelParts parts, Stream stream)
    {
        var file = new SafetensorsFile { Version = VersionOf(parts) };
        file.Put("channels", JsonText.Array(parts.Channels));
        file.Put("transitions", JsonText.Array(parts.Transitions));
        file.Put(
            "clock",
            new JsonObject
            {
                ["sample_rate_hz"] = parts.SampleRateHz,
                ["tick_rate_hz"] = parts.TickRateHz,
                ["warmup_s"] = parts.WarmupS,
            }
        );
        file.Put("stages", Stages(file, "stages", parts.Pipeline.ToRecords()));
        if (parts.Mends.Length > 0)
        {
            file.Put("mends", MendStorage.Json(parts.Mends));
        }

        if (parts.Alignment is not null)
        {
            file.Put("alignment", Stages(file, "alignment", [parts.Alignment.ToRecord()]));
        }

        if (parts.Preparation.Length > 0)
        {
            file.Put("preparation", Stages(file, "preparation", new Pipeline(parts.Preparation).ToRecords()));
        }

        WriteGuard(file, parts.Guard);
        OutputStorage.Write(file, parts.Outputs);
        WriteWatch(file, parts);
        WriteProvenance(file, parts.Provenance);
        file.Write(stream);
    }

    /// <summary>
    /// The oldest format that holds a model, so that one read from a file is written as the same bytes.
    /// </summary>
    public static int VersionOf(ModelParts parts) =>
        parts switch
        {
            { Provenance.Calls: [_, ..] } => 5,
            _ when parts.Detectors.Any(detector => detector.Pipeline.Stages[^1] is SurpriseStage) => 5,
            _ when parts.Detectors.Any(detector => detector.Weighing != Weighing.Patient) => 5,
            not { Mends: [], Provenance.MendsLeftBehind: [] } => 4,
            _ when OutputStorage.NeedsFormat4(parts.Outputs) => 4,
            not { Alignment: null, Detectors: [], MovementScales: [], Walk: null } => 3,
            _ when parts.Preparation.Length > 0 || OutputStorage.NeedsList(parts.Outputs) => 3,
            { Guard.Unloading.SwingPerStance: > 0 } or { Guard.Drift.Length: > 0 } => 3,
            { Guard.Unloading: not null } => 2,
            _ => 1,
        };

    /// <summary>The checksum that the model's file has.</summary>
    public static string Checksum(ModelParts parts)
    {
        using var stream = new MemoryStream();
        Write(parts, stream);
        stream.Position = 0;
        return SafetensorsFile.Read(stream).Checksum;
    }

    private static JsonArray Stages(SafetensorsFile file, string prefix, StageRecord[] records)
    {
        var stages = new JsonArray();
        foreach (var (index, record) in records.Index())
        {
            var stage = new JsonObject { ["kind"] = record.Kind };
            foreach (var (name, number) in record.Numbers)
            {
                stage[name] = number;
            }

            foreach (var (name, branch) in record.Branches)
            {
                stage[name] = Stages(file, $"{prefix}.{index}.{name}", branch);
            }

            foreach (var (name, tensor) in record.Tensors)
            {
                stage[name] = $"{prefix}.{index}.{name}";
                file.Tensors[$"{prefix}.{index}.{name}"] = tensor;
            }

            stages.Add((JsonNode)stage);
        }

        return stages;
    }

    private static void WriteGuard(SafetensorsFile file, GuardLimits guard)
    {
        file.Tensors["guard.lowest"] = new FloatTensor(guard.Lowest);
        file.Tensors["guard.highest"] = new FloatTensor(guard.Highest);
        file.Tensors["guard.mean"] = new FloatTensor(guard.Mean);
        file.Tensors["guard.deviation"] = new FloatTensor(guard.Deviation);
        file.Tensors["guard.rest"] = new FloatTensor(guard.Rest);
        file.Tensors["guard.stuck_after_s"] = new FloatTensor(guard.StuckAfterS);
        foreach (var (name, values) in new[] { ("guard.drift", guard.Drift), ("guard.jumps", guard.Jumps) })
        {
            if (values.Length > 0)
            {
                file.Tensors[name] = new FloatTensor(values);
            }
        }

        file.Put(
            "guard",
            new JsonObject
            {
                ["frozen_after_s"] = guard.FrozenAfterS,
                ["resting_after_s"] = guard.RestingAfterS,
                ["bridge_s"] = guard.BridgeS,
                ["gap_s"] = guard.GapS,
            }
        );
        if (guard.Unloading is { } unloading)
        {
            var limits = new JsonObject
            {
                ["steepest_deviations"] = unloading.SteepestDeviations,
                ["period_s"] = unloading.PeriodS,
                ["still_after_s"] = unloading.StillAfterS,
            };
            if (unloading.SwingPerStance > 0)
            {
                limits["swing_per_stance"] = unloading.SwingPerStance;
            }

            file.Put("unloading", limits);
        }
    }

    private static JsonObject Entry(SafetensorsFile file, string prefix, Detector detector)
    {
        var entry = new JsonObject
        {
            ["stages"] = Stages(file, prefix, detector.Pipeline.ToRecords()),
            ["limit"] = detector.Limit,
            ["spread"] = detector.Spread,
            ["settling_outputs"] = detector.SettlingOutputs,
        };
        if (detector.Weighing != Weighing.Patient)
        {
            entry["memory_s"] = detector.Weighing.MemoryS;
            entry["most_spreads"] = detector.Weighing.MostSpreads;
        }

        return entry;
    }

    private static void WriteWatch(SafetensorsFile file, ModelParts parts)
    {
        if (parts.Detectors.Length > 0)
        {
            var detectors = parts.Detectors.Select((detector, index) => Entry(file, $"watch.{index}", detector));
            file.Put("watch", new JsonArray([.. detectors]));
        }

        if (parts.MovementScales.Length > 0)
        {
            file.Tensors["still.scales"] = new FloatTensor(parts.MovementScales);
        }

        if (parts.Walk is { } walk)
        {
            file.Metadata["walk_label"] = walk.Label;
            file.Tensors["walk.strides"] = walk.Strides;
            file.Tensors["walk.deviations"] = walk.Deviations;
            file.Tensors["walk.strides_s"] = new FloatTensor(walk.StridesS);
        }
    }

    private static void WriteProvenance(SafetensorsFile file, Provenance provenance)
    {
        file.Metadata["method"] = provenance.Method;
        file.Metadata["seed"] = provenance.Seed.ToString(CultureInfo.InvariantCulture);
        file.Put("settings", JsonText.Object(provenance.Settings));
        file.Put("subjects", JsonText.Array(provenance.Subjects));
        file.Put("origin", JsonText.Object(provenance.Origin));
        if (provenance.Calls.Length > 0)
        {
            file.Put("provenance", CallRecord.Json(provenance.Calls));
        }

        if (provenance.MendsLeftBehind.Length > 0)
        {
            file.Put("mends_left_behind", JsonText.Array(provenance.MendsLeftBehind));
        }
    }
}
