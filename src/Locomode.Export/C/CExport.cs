using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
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

        // The header's state, on a processor whose int, long and float are all 32 bits.
        long fields =
            parts.Pipeline.OutputSize
            + parts.Decoder.StateCount
            + (10 * parts.Channels.Length)
            + (2 * parts.Labels.Length)
            + 23
            + Math.Min(1, parts.Transitions.Length);
        StateBytes = (4 * fields) + pipelines.Sum(pipeline => pipeline.MemoryBytes);
        MultiplyAdds =
            CStages.MultiplyAdds(parts.Pipeline) * (long)Math.Ceiling(parts.TickRateHz / rateHz / parts.Pipeline.Hop);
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
        source.Table("labels", model.Labels);
        source.Table("channels", model.Channels);
        if (model.Transitions.Count > 0)
        {
            source.Table("transitions", model.Transitions);
        }

        CConstants.Write(source, model.Parts, rateHz);
        source.Include("basics");
        CPipeline[] pipelines = [CPipeline.Write(source, model.Parts.Pipeline, "stages")];
        if (model.Parts.Guard.Unloading is not null)
        {
            source.Include("unloading");
        }

        string[] parts = model.IsPhaseModel ? ["guard", "clock", "decoder", "cycle"] : ["guard", "clock", "decoder"];
        source.Include([.. parts, "recognizer"]);
        return (source, pipelines);
    }

    private string Header(Model model, double rateHz, CPipeline[] pipelines, long largestTableBytes)
    {
        var sizes = new CSource(Name);
        sizes.Define("CHANNELS", model.Channels.Count);
        sizes.Define("LABELS", model.Labels.Count);
        sizes.Define("TRANSITIONS", model.Transitions.Count);
        sizes.Define("IS_PHASE_MODEL", model.IsPhaseModel ? 1 : 0);
        sizes.Define("RATE_HZ", (float)rateHz);
        sizes.Define("STATE_BYTES", StateBytes);
        sizes.Define("TABLE_BYTES", TableBytes);
        sizes.Define("MULTIPLY_ADDS", MultiplyAdds);
        var memories = new CSource(Name);
        Array.ForEach(pipelines, pipeline => pipeline.DeclareMemory(memories));
        bool hasTransitions = model.Transitions.Count > 0;
        return sizes.Template(
            "header.h",
            ("SIZES", sizes),
            (
                "TRANSITION_FIELD",
                hasTransitions ? $"    int transition; /* an index into {Name}_transitions, or -1 */\n" : ""
            ),
            (
                "TRANSITION_NAMES",
                hasTransitions ? $"extern const char *const {Name}_transitions[{model.Transitions.Count}];\n" : ""
            ),
            ("MEMORIES", memories),
            ("STATE_BYTES", StateBytes),
            ("TABLE_BYTES", TableBytes),
            ("LARGEST_TABLE_BYTES", largestTableBytes),
            ("SCORES", model.Parts.Pipeline.OutputSize),
            ("STATES", model.Parts.Decoder.StateCount)
        );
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
        }.ToJsonString();
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]{0,99}\z")]
    private static partial Regex Identifier();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInIdentifiers();
}
