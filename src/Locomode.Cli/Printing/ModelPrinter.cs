using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Decoding;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Printing;

/// <summary>Describes a model.</summary>
internal static class ModelPrinter
{
    public static void Print(Terminal terminal, Model model, string path, bool withSettings = false)
    {
        var parts = model.Parts;
        string size = NumberText.Count(parts.Pipeline.ParameterCount, "parameter");
        terminal.Print($"{path}: a {Kind(model)} model, method {parts.Provenance.Method}, {size}");
        foreach (var (index, output) in parts.Outputs.Labels.Index().Where(one => one.Item.Labels.Length > 1))
        {
            string labels = output.IsPhases
                ? $"{string.Join(" > ", output.Loop)} (from initial contact)"
                : string.Join(", ", output.Labels);
            terminal.Print(
                $"  {(output.IsPhases ? "phases" : "labels")}    {(index > 0 ? $"{output.Name}: " : "")}{labels}"
            );
        }

        if (parts.Outputs.Cycle is { IsFollowed: true } cycle)
        {
            string source =
                parts.Provenance.Origin.TryGetValue(Provenance.FoundCycle, out string? zero)
                    ? $"one that was found (model-labelled), with zero at {zero}"
                : cycle.HasColumn ? $"the column {cycle.Name}"
                : "the phases";
            terminal.Print($"  cycle     {(cycle.IsLearned ? "learned" : "timed")} from {source}");
        }

        if (model.Targets.Count > 0)
        {
            terminal.Print($"  targets   {string.Join(", ", parts.Outputs.Targets.Select(Describe))}");
            terminal.Print($"  bands     {DescribeBands(parts.Outputs.Targets)}");
        }

        terminal.Print($"  channels  {string.Join(", ", model.Channels)}");
        terminal.Print(
            $"  rate      recorded at {NumberText.Short(parts.SampleRateHz)} Hz, "
                + $"ticks at {NumberText.Short(parts.TickRateHz)} Hz"
        );
        terminal.Print($"  people    {Names.List(parts.Provenance.Subjects)}");
        MendPrinter.Print(terminal, model);
        var forbidden = DecoderStorage.ForbiddenChanges(parts.Outputs.Leading.Decoder, parts.Outputs.Leading.Labels);
        if (forbidden.Count > 0)
        {
            terminal.Print($"  forbidden {Names.List(forbidden.Select(change => $"{change?[0]} -> {change?[1]}"))}");
        }

        if (Costs(parts.Outputs).ToList() is [_, ..] costs)
        {
            terminal.Print(
                $"  costs     {Names.List(costs.Select(one => $"{one.Error}: {NumberText.Short(one.Cost)}"))}"
            );
        }

        if (parts.Provenance.Origin.Count > 0)
        {
            terminal.Print($"  origin    {Pairs(parts.Provenance.Origin)}");
        }

        if (withSettings)
        {
            terminal.Print($"  stages    {string.Join(", ", StageKindsOf(parts))}");
            terminal.Print($"  settings  {Pairs(parts.Provenance.Settings)} seed={parts.Provenance.Seed}");
            Array.ForEach(parts.Provenance.Calls, call => terminal.Print($"  made by   {ResultOrigin.Sentence(call)}"));
        }
    }

    public static JsonObject Json(Model model)
    {
        var parts = model.Parts;
        return new JsonObject
        {
            ["kind"] = Kind(model),
            ["format_version"] = ModelWriter.VersionOf(model.Parts),
            ["method"] = parts.Provenance.Method,
            ["channels"] = JsonText.Array(model.Channels),
            ["labels"] = JsonText.Array(model.Labels),
            ["loop"] = JsonText.Array(parts.Outputs.Leading.Loop),
            ["forbidden"] = DecoderStorage.ForbiddenChanges(
                parts.Outputs.Leading.Decoder,
                parts.Outputs.Leading.Labels
            ),
            ["costs"] = new JsonObject(
                Costs(parts.Outputs).Select(one => KeyValuePair.Create(one.Error, (JsonNode?)one.Cost))
            ),
            ["transitions"] = JsonText.Array(model.Transitions),
            ["rate_hz"] = parts.SampleRateHz,
            ["tick_rate_hz"] = parts.TickRateHz,
            ["parameters"] = parts.Pipeline.ParameterCount,
            ["stages"] = JsonText.Array(StageKindsOf(parts)),
            ["settings"] = JsonText.Object(parts.Provenance.Settings),
            ["seed"] = parts.Provenance.Seed,
            ["subjects"] = JsonText.Array(parts.Provenance.Subjects),
            ["origin"] = JsonText.Object(parts.Provenance.Origin),
            ["provenance"] = CallRecord.Json(parts.Provenance.Calls),
            ["checksum"] = ModelWriter.Checksum(parts),
            ["outputs"] = OutputStorage.Json(parts.Outputs),
            ["watch"] = parts.Detectors.Length > 0,
            ["mends"] = MendStorage.Json(parts.Mends),
            ["mends_left_behind"] = JsonText.Array(parts.Provenance.MendsLeftBehind),
        };
    }

    private static string Kind(Model model) =>
        model.IsPhaseModel ? "phase"
        : model.HasLabels ? "mode"
        : "continuous";

    private static IEnumerable<string> StageKindsOf(ModelParts parts) =>
        (parts.Intake()?.Stages ?? []).Concat(parts.Pipeline.Stages).Select(stage => stage.ToRecord().Kind);

    private static string Describe(NumberOutput target) =>
        target.SpeedPower switch
        {
            _ when target.IsChange => $"{target.Name} (from the channel's present value)",
            > 0 => $"{target.Name} (grows with the pace)",
            < 0 => $"{target.Name} (shrinks with the pace)",
            _ => $"{target.Name} (the same at any pace)",
        };

    private static string DescribeBands(NumberOutput[] targets) =>
        !targets.All(target => target.HasBand) ? "none: the model is from before bands"
        : targets.All(target => target.IsBandScaled) ? "scaled on people held out"
        : "too narrow for a new person: no one was held out to scale them";

    private static IEnumerable<(string Error, float Cost)> Costs(OutputList outputs) =>
        outputs
            .Labels.SelectMany(output =>
                output
                    .CostlyErrors()
                    .Select(one => ($"{output.Labels[one.Truth]} as {output.Labels[one.Decision]}", one.Cost))
            )
            .Distinct();

    private static string Pairs(IReadOnlyDictionary<string, string> pairs) =>
        string.Join(' ', pairs.Select(pair => $"{pair.Key}={pair.Value}"));
}
