using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Locomode.Guarding;
using Locomode.Storage;

namespace Locomode.Export.C;

/// <summary>A model's whole recogniser as C99, with a self-test and a Python wrapper.</summary>
internal sealed partial class CExport
{
    public const string CMakeLists = "CMakeLists.txt";

    /// <param name="model">The model, or its <see cref="Int8.Int8Form"/>.</param>
    /// <param name="name">The prefix of every file and symbol; see <see cref="IsUsableName"/>.</param>
    /// <param name="rateHz">How often the step function will be called.</param>
    public CExport(Model model, string name, double rateHz)
    {
        var parts = model.Parts;
        Name = name;
        var (source, pipelines) = Recognizer(model, name, rateHz);
        TableBytes = source.TableBytes;

        StateBytes = (4 * StateFields(model)) + pipelines.Sum(pipeline => pipeline.MemoryBytes);
        long ticks = (long)Math.Ceiling(parts.TickRateHz / rateHz / parts.Pipeline.Hop);
        long watching = parts.Detectors.Select(one => CStages.MultiplyAdds(one.Pipeline)).DefaultIfEmpty().Max();
        MultiplyAdds = ticks * (CStages.MultiplyAdds(parts.Pipeline) + watching);
        BoardFiles = new Dictionary<string, string>
        {
            [$"{name}.h"] = Header(model, rateHz, pipelines, source.LargestTableBytes),
            [$"{name}.c"] = source.ToString(),
            [$"{name}_selftest.c"] = CSelfTest.Text(model, name, rateHz),
        };
        Files = new Dictionary<string, string>(BoardFiles)
        {
            [$"{name}_shared.c"] = source.Template("shared.c"),
            [$"{name}.py"] = source.Template("wrapper.py", ("MODEL", Description(model, rateHz))),
            [CMakeLists] = source.Template(CMakeLists),
        };
    }

    public string Name { get; }

    /// <summary>Each file's name and text.</summary>
    public IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>Those that a board compiles.</summary>
    public IReadOnlyDictionary<string, string> BoardFiles { get; }

    public long TableBytes { get; }

    public long StateBytes { get; }

    /// <summary>In a step on which the stages run.</summary>
    public long MultiplyAdds { get; }

    /// <summary>A C identifier that does not hide a header or module which the exported files need.</summary>
    public static bool IsUsableName(string name) =>
        Identifier().IsMatch(name)
        && name.ToLowerInvariant()
            is not ("math" or "stdio" or "stdint" or "features")
                and not ("json" or "ctypes" or "typing" or "pathlib" or "collections");

    /// <summary>The nearest thing to a name that can stand in C or Python.</summary>
    public static string AsIdentifier(string text) =>
        NotInIdentifiers().Replace(text, "_").Trim('_') is var plain && IsUsableName(plain)
            ? plain
            : $"model_{plain}".TrimEnd('_');

    // Those of the header's state beside the pipelines' memories, where an int, a long and a float are all 32 bits.
    private static long StateFields(Model model)
    {
        var parts = model.Parts;
        var columns = parts.Outputs.Labels;
        int decision = 4 + Math.Min(1, parts.Transitions.Length) + (2 * model.Outputs.Count) + model.Targets.Count;
        return 26
            + (2 * RepeatCheck.MostPacketSamples)
            + model.Targets.Count
            + (10 * parts.Channels.Length)
            + parts.Pipeline.OutputSize
            + columns.Sum(column => 3 + column.Decoder.StateCount + column.Labels.Length)
            + (parts.Outputs.Phases?.Labels.Length ?? 0)
            + (parts.Outputs.Cycle is { IsFollowed: true } ? 6 : 0)
            + (parts.MovementScales is [] ? 0 : 7 + (2 * parts.Channels.Length))
            + (4 * parts.Detectors.Length)
            + decision
            + (model.ShowsStrideRate ? 1 : 0);
    }

    private static (CSource Source, CPipeline[] Pipelines) Recognizer(Model model, string name, double rateHz)
    {
        var source = new CSource(name);
        source.Line(
            "/* Written by 'locomode export'. Change the model and export it again, rather than editing this. */"
        );
        source.Line("#include <math.h>\n");
        source.Verbatim($"#include \"{name}.h\"\n");
        source.Include("tables");
        source.Line();
        COutputs.WriteNames(source, model);
        CConstants.Write(source, model.Parts, rateHz);
        source.Include("finite", "basics");
        var parts = model.Parts;
        CMends.Write(source, parts);
        List<CPipeline> pipelines = [CPipeline.Write(source, parts.Pipeline, "stages"), .. CWatch.Write(source, model)];
        if (parts.Intake() is { } intake)
        {
            pipelines.Add(CPipeline.Write(source, intake, "intake"));
        }

        (string Template, bool IsNeeded)[] templates =
        [
            ("unloading", parts.Guard.Unloading is not null),
            ("guard", true),
            ("clock", true),
            ("decoder", true),
            ("cycle", parts.Outputs.Phases is not null),
            ("follower", parts.Outputs.Cycle is { IsFollowed: true }),
            ("outputs", true),
            ("recognizer", true),
            ("certainty", true),
        ];
        source.Include([.. templates.Where(one => one.IsNeeded).Select(one => one.Template)]);
        return (source, [.. pipelines]);
    }

    private string Header(Model model, double rateHz, CPipeline[] pipelines, long largestTableBytes)
    {
        var parts = model.Parts;
        var sizes = new CSource(Name);
        sizes.Define("CHANNELS", model.Channels.Count);
        sizes.Define("LABELS", model.Labels.Count);
        sizes.Define("TRANSITIONS", model.Transitions.Count);
        sizes.Define("IS_PHASE_MODEL", model.IsPhaseModel ? 1 : 0);
        sizes.Define("OUTPUTS", model.Outputs.Count);
        sizes.Define("TARGETS", model.Targets.Count);
        sizes.Define("PHASES", parts.Outputs.Phases?.Labels.Length ?? 0);
        sizes.Define("HAS_CYCLE", model.HasCycle ? 1 : 0);
        sizes.Define("HAS_STRIDE_RATE", model.ShowsStrideRate ? 1 : 0);
        sizes.Define("FOLLOWS_CYCLE", parts.Outputs.Cycle is { IsFollowed: true } ? 1 : 0);
        sizes.Define("HAS_INTAKE", parts.Intake() is null ? 0 : 1);
        sizes.Define("DETECTORS", parts.Detectors.Length);
        sizes.Define("WATCHES_STRIDES", Math.Min(1, parts.MovementScales.Length));
        sizes.Define("PACKET_SAMPLES", RepeatCheck.MostPacketSamples);
        sizes.Define("RATE_HZ", (float)rateHz);
        sizes.Define("STATE_BYTES", StateBytes);
        sizes.Define("TABLE_BYTES", TableBytes);
        sizes.Define("MULTIPLY_ADDS", MultiplyAdds);
        var memories = new CSource(Name);
        Array.ForEach(pipelines, pipeline => pipeline.DeclareMemory(memories));
        var names = new CSource(Name);
        COutputs.Declare(names, model);
        return sizes.Template(
            "header.h",
            ("SIZES", sizes),
            ("MORE_FIELDS", Fields(COutputs.Fields(model))),
            ("MORE_NAMES", names),
            ("MEMORY_FIELDS", Fields(pipelines.Select(one => $"lm_{one.Name}_memory {one.Name};"))),
            ("MEMORIES", memories),
            ("STATE_BYTES", StateBytes),
            ("TABLE_BYTES", TableBytes),
            ("LARGEST_TABLE_BYTES", largestTableBytes),
            ("SCORES", model.Parts.Pipeline.OutputSize),
            ("STATES", parts.Outputs.Labels.Sum(column => column.Decoder.StateCount)),
            ("ALL_LABELS", parts.Outputs.Labels.Sum(column => column.Labels.Length))
        );

        CSource Fields(IEnumerable<string> fields)
        {
            var lines = new CSource(Name);
            fields.ToList().ForEach(field => lines.Line($"    {field}"));
            return lines;
        }
    }

    // The default escaping leaves no quote inside a name, so the JSON can stand in a raw Python string.
    private static string Description(Model model, double rateHz)
    {
        string[] fields = [.. model.Channels.Select(AsIdentifier)];
        return new JsonObject
        {
            ["channels"] = JsonText.Array(model.Channels),
            ["fields"] = JsonText.Array(
                fields.Select((field, index) => fields.Count(f => f == field) > 1 ? $"{field}_{index}" : field)
            ),
            ["labels"] = JsonText.Array(model.Labels),
            ["transitions"] = JsonText.Array(model.Transitions),
            ["rate_hz"] = rateHz,
            ["reasons"] = JsonText.Array(DecisionNames.Reasons),
            ["outputs"] = new JsonObject(
                model.Outputs.Select(
                    (name, at) => KeyValuePair.Create(name, (JsonNode?)JsonText.Array(model.LabelsOf(at)))
                )
            ),
            ["targets"] = JsonText.Array(model.Targets),
            ["output_fields"] = JsonText.Array(COutputs.Identifiers(model.Outputs)),
            ["target_fields"] = JsonText.Array(COutputs.Identifiers(model.Targets)),
            ["has_stride_rate"] = model.ShowsStrideRate,
        }.ToJsonString();
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]{0,99}\z")]
    private static partial Regex Identifier();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInIdentifiers();
}
