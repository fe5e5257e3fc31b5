using System.Text.Json.Nodes;
using Locomode.Data;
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
        terminal.Print(
            model.IsPhaseModel
                ? $"  phases    {string.Join(" > ", Loop(model))} (from initial contact)"
                : $"  labels    {string.Join(", ", model.Labels)}"
        );
        terminal.Print($"  channels  {string.Join(", ", model.Channels)}");
        terminal.Print(
            $"  rate      recorded at {NumberText.Short(parts.SampleRateHz)} Hz, "
                + $"ticks at {NumberText.Short(parts.TickRateHz)} Hz"
        );
        terminal.Print($"  people    {Names.List(parts.Provenance.Subjects)}");
        var forbidden = ModelWriter.ForbiddenChanges(parts.Decoder, parts.Labels);
        if (forbidden.Count > 0)
        {
            terminal.Print($"  forbidden {Names.List(forbidden.Select(change => $"{change?[0]} -> {change?[1]}"))}");
        }

        if (parts.Provenance.Origin.Count > 0)
        {
            terminal.Print($"  origin    {Pairs(parts.Provenance.Origin)}");
        }

        if (withSettings)
        {
            terminal.Print($"  stages    {string.Join(", ", parts.Pipeline.ToRecords().Select(stage => stage.Kind))}");
            terminal.Print($"  settings  {Pairs(parts.Provenance.Settings)} seed={parts.Provenance.Seed}");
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
            ["loop"] = JsonText.Array(Loop(model)),
            ["forbidden"] = ModelWriter.ForbiddenChanges(parts.Decoder, parts.Labels),
            ["transitions"] = JsonText.Array(model.Transitions),
            ["rate_hz"] = parts.SampleRateHz,
            ["tick_rate_hz"] = parts.TickRateHz,
            ["parameters"] = parts.Pipeline.ParameterCount,
            ["stages"] = JsonText.Array(parts.Pipeline.ToRecords().Select(stage => stage.Kind)),
            ["settings"] = JsonText.Object(parts.Provenance.Settings),
            ["seed"] = parts.Provenance.Seed,
            ["subjects"] = JsonText.Array(parts.Provenance.Subjects),
            ["origin"] = JsonText.Object(parts.Provenance.Origin),
        };
    }

    private static string Kind(Model model) => model.IsPhaseModel ? "phase" : "mode";

    private static IEnumerable<string> Loop(Model model) =>
        model.Parts.Decoder.Loop.Select(label => model.Labels[label]);

    private static string Pairs(IReadOnlyDictionary<string, string> pairs) =>
        string.Join(' ', pairs.Select(pair => $"{pair.Key}={pair.Value}"));
}
