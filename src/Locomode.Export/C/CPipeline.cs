using Locomode.Export.Int8;
using Locomode.Stages;

namespace Locomode.Export.C;

/// <summary>
/// Writes a pipeline as C: its stages' templates and tables, and for a pipeline called NAME
/// <list type="bullet">
/// <item>the type lm_NAME_memory, which the state holds;</item>
/// <item>lm_run_NAME(memory, input, output), which returns whether it wrote a new output;</item>
/// <item>lm_forget_NAME(memory), which must also come before the first run.</item>
/// </list>
/// </summary>
internal sealed class CPipeline
{
    private readonly CSource _source;
    private readonly Pipeline _pipeline;
    private readonly List<string> _running = [];
    private readonly List<string> _forgetting = [];
    private int _floats;
    private int _integers;

    private CPipeline(CSource source, Pipeline pipeline, string name, bool keepsHistory)
    {
        (_source, _pipeline, Name) = (source, pipeline, name);
        string input = "input";
        foreach (var (index, stage) in pipeline.Stages.Index())
        {
            string output = Floats(stage.OutputSize);
            string call = keepsHistory ? $"memory->calls[{index}]++" : "0";
            string ends = $"{input}, {output}";
            if (stage is SurpriseStage surprise)
            {
                string calls = keepsHistory ? $"memory->calls[{index}]" : "0";
                ends += $", {RunInner(surprise.Predictor, $"{name}_{index}", input, calls)}";
            }

            _running.Add(Call(stage, $"{name}_{index}", ends, call));
            if (stage.Hop > 1)
            {
                _running.AddRange([$"if ((memory->calls[{index}] - 1) % {stage.Hop} != 0) {{", "    return 0;", "}"]);
            }

            input = output;
        }

        _running.Add($"lm_copy({input}, output, {pipeline.OutputSize});");
    }

    public string Name { get; }

    /// <summary>The size of the memory, on a processor whose long is 32 bits.</summary>
    public long MemoryBytes => (4L * (_floats + _pipeline.Stages.Count)) + (2L * _integers);

    public static CPipeline Write(CSource source, Pipeline pipeline, string name)
    {
        var written = new CPipeline(source, pipeline, name, keepsHistory: true);
        source.Function(
            $"int lm_run_{name}(lm_{name}_memory *memory, const float *input, float *output)",
            ["float *state = memory->floats;", .. written._running, "return 1;"]
        );
        source.Function(
            $"void lm_forget_{name}(lm_{name}_memory *memory)",
            [
                .. written._forgetting,
                $"for (int index = 0; index < {pipeline.Stages.Count}; index++) {{",
                "    memory->calls[index] = 0;",
                "}",
            ]
        );
        return written;
    }

    /// <summary>Writes stages that keep no history as lm_NAME(input, output, working space).</summary>
    public static void WriteBranch(CSource source, Pipeline branch, string name) =>
        source.Function(
            $"void lm_{name}(const float *input, float *output, float *state)",
            new CPipeline(source, branch, name, keepsHistory: false)._running
        );

    /// <summary>Writes the memory's type, for the header.</summary>
    public void DeclareMemory(CSource header)
    {
        header.Line("typedef struct {");
        header.Line($"    float floats[{_floats}];");
        header.Line($"    unsigned long calls[{_pipeline.Stages.Count}];");
        if (_integers > 0)
        {
            header.Line($"    int16_t integers[{_integers}];");
        }

        header.Line($"}} lm_{Name}_memory;\n");
    }

    // Runs a stage's own pipeline just before it, on the same count of calls. Returns C for that pipeline's output.
    private string RunInner(Pipeline inner, string id, string input, string call)
    {
        foreach (var (index, stage) in inner.Stages.Index())
        {
            string output = Floats(stage.OutputSize);
            _running.Add(Call(stage, $"{id}_{index}", $"{input}, {output}", call));
            input = output;
        }

        return input;
    }

    private string Call(Stage stage, string id, string ends, string call)
    {
        if (stage is Int8NetworkStage network)
        {
            int start = _integers;
            _integers += CInt8Network.Write(_source, network, id);
            return $"lm_{id}({ends}, memory->integers + {start}, {call});";
        }

        int stateSize = CStages.StateSize(stage);
        if (stateSize > 0 && !CStages.ClearsItself(stage))
        {
            _forgetting.Add($"lm_fill(memory->floats + {_floats}, 0, {stateSize});");
        }

        return CStages.Write(_source, stage, id, ends, Floats(stateSize), call);
    }

    private string Floats(int count)
    {
        _floats += count;
        return $"state + {_floats - count}";
    }
}
