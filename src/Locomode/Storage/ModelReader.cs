using System.Globalization;
using System.Text.Json;
using Locomode.Guarding;
using Locomode.Stages;
using Locomode.Validation;
using Locomode.Watching;
using static Locomode.Storage.JsonText;

namespace Locomode.Storage;

/// <summary>Reads what <see cref="ModelWriter"/> wrote, and refuses anything else.</summary>
internal sealed class ModelReader(SafetensorsFile file)
{
    public static ModelParts Read(Stream stream) => new ModelReader(SafetensorsFile.Read(stream)).ReadParts();

    private ModelParts ReadParts()
    {
        var clock = file.Json("clock");
        return new ModelParts
        {
            Channels = Texts(file.Json("channels")),
            Transitions = Texts(file.Json("transitions")),
            SampleRateHz = clock.GetProperty("sample_rate_hz").GetDouble(),
            TickRateHz = clock.GetProperty("tick_rate_hz").GetDouble(),
            WarmupS = clock.GetProperty("warmup_s").GetDouble(),
            Mends = [.. List("mends").Select(MendStorage.Read)],
            Guard = ReadGuard(),
            Pipeline = Pipeline.From(ReadStages(file.Json("stages"))),
            Outputs = OutputStorage.Read(file),
            Preparation = [.. List("preparation").Select(stage => StageKinds.Build(ReadStage(stage)))],
            Alignment = List("alignment").Select(stage => AlignmentStage.From(ReadStage(stage))).SingleOrDefault(),
            Detectors = [.. List("watch").Select(ReadDetector)],
            MovementScales = file.Tensors.GetValueOrDefault("still.scales")?.Values ?? [],
            Walk = file.Metadata.TryGetValue("walk_label", out string? walkLabel) ? ReadWalk(walkLabel) : null,
            Provenance = new Provenance
            {
                Method = file.Metadata["method"],
                Seed = int.Parse(file.Metadata["seed"], CultureInfo.InvariantCulture),
                Settings = Pairs(file.Json("settings")),
                Subjects = Texts(file.Json("subjects")),
                MendsLeftBehind = [.. List("mends_left_behind").Select(Text)],
                Calls = [.. List("provenance").Select(CallRecord.Read)],
                Origin = Pairs(file.Json("origin")),
            },
        };
    }

    private StageRecord[] ReadStages(JsonElement stages) => [.. stages.EnumerateArray().Select(ReadStage)];

    private StageRecord ReadStage(JsonElement stage)
    {
        var record = new StageRecord(Text(stage.GetProperty("kind")));
        foreach (var field in stage.EnumerateObject().Where(field => field.Name != "kind"))
        {
            if (field.Value.ValueKind == JsonValueKind.Number)
            {
                record.Numbers[field.Name] = field.Value.GetDouble();
            }
            else if (field.Value.ValueKind == JsonValueKind.Array)
            {
                record.Branches[field.Name] = ReadStages(field.Value);
            }
            else
            {
                // Each tensor serves one stage, so a small file cannot ask for many copies of a large one.
                Require.That(file.Tensors.Remove(Text(field.Value), out var tensor), "a stage's tensor is missing");
                record.Tensors[field.Name] = tensor;
            }
        }

        return record;
    }

    private GuardLimits ReadGuard()
    {
        var guard = file.Json("guard");
        return new GuardLimits
        {
            Lowest = file.Tensors["guard.lowest"].Values,
            Highest = file.Tensors["guard.highest"].Values,
            Mean = file.Tensors["guard.mean"].Values,
            Deviation = file.Tensors["guard.deviation"].Values,
            Rest = file.Tensors["guard.rest"].Values,
            Drift = file.Tensors.GetValueOrDefault("guard.drift")?.Values ?? [],
            Jumps = file.Tensors.GetValueOrDefault("guard.jumps")?.Values ?? [],
            StuckAfterS = file.Tensors["guard.stuck_after_s"].Values,
            FrozenAfterS = guard.GetProperty("frozen_after_s").GetSingle(),
            RestingAfterS = guard.GetProperty("resting_after_s").GetSingle(),
            Unloading = file.Metadata.ContainsKey("unloading") ? ReadUnloading(file.Json("unloading")) : null,
            BridgeS = guard.GetProperty("bridge_s").GetSingle(),
            GapS = guard.GetProperty("gap_s").GetSingle(),
        };
    }

    private static UnloadingLimits ReadUnloading(JsonElement limits) =>
        new(
            limits.GetProperty("steepest_deviations").GetSingle(),
            limits.GetProperty("period_s").GetSingle(),
            limits.GetProperty("still_after_s").GetSingle(),
            limits.TryGetProperty("swing_per_stance", out var share) ? share.GetSingle() : 0
        );

    private Detector ReadDetector(JsonElement detector) =>
        new(
            Pipeline.From(ReadStages(detector.GetProperty("stages"))),
            detector.GetProperty("limit").GetSingle(),
            detector.GetProperty("spread").GetSingle(),
            detector.GetProperty("settling_outputs").GetInt32()
        )
        {
            Weighing = detector.TryGetProperty("memory_s", out var memory)
                ? new Weighing(memory.GetSingle(), detector.GetProperty("most_spreads").GetSingle())
                : Weighing.Patient,
        };

    private UsualWalk ReadWalk(string label) =>
        new(
            label,
            file.Tensors["walk.strides"],
            file.Tensors["walk.deviations"],
            file.Tensors["walk.strides_s"].Values
        );

    /// <summary>A list that older formats lack.</summary>
    private JsonElement[] List(string key) =>
        file.Metadata.ContainsKey(key) ? [.. file.Json(key).EnumerateArray()] : [];

    private static Dictionary<string, string> Pairs(JsonElement pairs) =>
        pairs.EnumerateObject().ToDictionary(pair => pair.Name, pair => Text(pair.Value));
}
