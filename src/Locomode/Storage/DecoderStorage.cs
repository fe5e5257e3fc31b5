using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Decoding;
using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Storage;

/// <summary>A decoder in a model file. Its keys start with a prefix, which is empty for the first column's.</summary>
internal static class DecoderStorage
{
    /// <summary>The forbidden changes, each as [from, to].</summary>
    public static JsonArray ForbiddenChanges(DecoderTables decoder, string[] labels) =>
        new([
            .. Enumerable
                .Range(0, decoder.Forbidden.Length)
                .Where(pair => decoder.Forbidden[pair])
                .Select(pair => JsonText.Array([labels[pair / labels.Length], labels[pair % labels.Length]])),
        ]);

    public static void Write(SafetensorsFile file, string prefix, DecoderTables decoder, string[] labels)
    {
        file.Tensors[$"{prefix}decoder.state_labels"] = FloatTensor.Of(decoder.StateLabels);
        file.Tensors[$"{prefix}decoder.initial"] = new FloatTensor(decoder.Initial);
        file.Tensors[$"{prefix}decoder.steps"] = new FloatTensor(decoder.Steps, decoder.StateCount, decoder.StateCount);
        if (decoder.Costs.Length > 0)
        {
            file.Tensors[$"{prefix}decoder.costs"] = new FloatTensor(decoder.Costs, labels.Length, labels.Length);
        }

        var values = new JsonObject
        {
            ["smoothing"] = decoder.Smoothing,
            ["score_weight"] = decoder.ScoreWeight,
            ["first_label"] = labels[decoder.FirstLabel],
            ["confidence_slope"] = decoder.ConfidenceSlope,
            ["confidence_offset"] = decoder.ConfidenceOffset,
            ["unsure_below"] = decoder.UnsureBelow,
        };
        var rules = new JsonObject
        {
            ["forbidden"] = ForbiddenChanges(decoder, labels),
            ["loop"] = JsonText.Array(decoder.Loop.Select(label => labels[label])),
            ["phase_durations_s"] = new JsonArray([.. decoder.PhaseDurationsS.Select(seconds => (JsonNode)seconds)]),
        };
        file.Put($"{prefix}decoder", values);
        file.Put($"{prefix}rules", rules);
    }

    public static DecoderTables Read(SafetensorsFile file, string prefix, string[] labels)
    {
        Require.That(labels.Length <= DecoderTables.MostStates, "it has too many labels");
        var decoder = file.Json($"{prefix}decoder");
        var rules = file.Json($"{prefix}rules");
        bool[] forbidden = new bool[labels.Length * labels.Length];
        foreach (var change in rules.GetProperty("forbidden").EnumerateArray())
        {
            forbidden[(Index(change[0]) * labels.Length) + Index(change[1])] = true;
        }

        return new DecoderTables
        {
            StateLabels = file.Tensors[$"{prefix}decoder.state_labels"].ToWhole(),
            Initial = file.Tensors[$"{prefix}decoder.initial"].Values,
            Steps = file.Tensors[$"{prefix}decoder.steps"].Values,
            Smoothing = decoder.GetProperty("smoothing").GetBoolean(),
            ScoreWeight = decoder.GetProperty("score_weight").GetSingle(),
            FirstLabel = Index(decoder.GetProperty("first_label")),
            ConfidenceSlope = decoder.GetProperty("confidence_slope").GetSingle(),
            ConfidenceOffset = decoder.GetProperty("confidence_offset").GetSingle(),
            UnsureBelow = decoder.GetProperty("unsure_below").GetSingle(),
            Forbidden = forbidden,
            Costs = file.Tensors.GetValueOrDefault($"{prefix}decoder.costs")?.Values ?? [],
            Loop = [.. rules.GetProperty("loop").EnumerateArray().Select(Index)],
            PhaseDurationsS = [.. rules.GetProperty("phase_durations_s").EnumerateArray().Select(s => s.GetSingle())],
        };

        int Index(JsonElement label)
        {
            int index = Array.IndexOf(labels, JsonText.Text(label));
            Require.That(index >= 0, "its rules name an unknown label");
            return index;
        }
    }
}
