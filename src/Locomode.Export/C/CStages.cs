using Locomode.Stages;

namespace Locomode.Export.C;

/// <summary>Writes a pipeline as a C function that calls each stage's template on that stage's tables.</summary>
internal static class CStages
{
    /// <summary>Writes lm_run_stages, which returns whether it wrote new scores.</summary>
    public static void Write(CSource source, Pipeline pipeline)
    {
        var calls = Calls(source, pipeline, "stage", counted: true);
        source.Line(
            "\nstatic int lm_run_stages(const float *input, float *output, float *state, unsigned long *calls) {"
        );
        calls.ForEach(source.Line);
        source.Line("    return 1;\n}");
    }

    /// <summary>The multiply-adds of one output, on the costliest way through.</summary>
    public static long MultiplyAdds(Pipeline pipeline) =>
        pipeline.Stages.Sum(stage =>
            stage switch
            {
                DenseStage dense => Products(dense.Map),
                CausalConvolutionStage block => Products(block.Map),
                LstmStage lstm => lstm.Steps * Products(lstm.Map),
                AttentionStage attention => attention.Steps * Products(attention.Map),
                MixtureStage mixture => (long)mixture.OutputSize
                    * mixture.GaussiansPerState
                    * mixture.InputSize
                    * (1 + (mixture.IsFull ? mixture.InputSize : 1)),
                WindowHmmStage hmm => (long)hmm.Length * hmm.InputSize * (hmm.States + 2),
                CascadeStage cascade => cascade.Branches.Sum(one => MultiplyAdds(one.Branch)),
                LowPassStage => 5 * stage.InputSize,
                WindowStage or TreeStage => 0,
                _ => stage.InputSize,
            }
        );

    private static long Products(Kernels.AffineMap map) => (long)map.Inputs * map.Outputs;

    private static List<string> Calls(CSource source, Pipeline pipeline, string prefix, bool counted)
    {
        List<string> lines = [];
        string input = "input";
        foreach (var (index, slot) in pipeline.Slots.Index())
        {
            var record = slot.Stage.ToRecord();
            string id = $"{prefix}{index}";
            Array.ForEach([.. Needs(slot.Stage), record.Kind], source.Include);
            WriteTables(source, slot.Stage, record, id);
            string output = $"state + {slot.OutputStart}";
            string history = $"state + {slot.StateStart}";
            string arguments = Arguments(
                slot.Stage,
                history,
                counted ? $"{history}, calls[{index}]++" : "",
                $"lm_{id}_"
            );
            lines.Add($"    lm_{record.Kind}({input}, {output}, {arguments});");
            if (slot.Hop > 1)
            {
                lines.Add($"    if ((calls[{index}] - 1) % {slot.Hop} != 0) {{\n        return 0;\n    }}");
            }

            input = output;
        }

        lines.Add($"    lm_copy({input}, output, {pipeline.OutputSize});");
        if (counted && !lines.Exists(line => line.Contains("calls[", StringComparison.Ordinal)))
        {
            lines.Add("    (void)calls;");
        }

        return lines;
    }

    private static void WriteTables(CSource source, Stage stage, StageRecord record, string id)
    {
        source.Line();
        foreach (var (name, tensor) in record.Tensors.Where(tensor => tensor.Value.Values.Length > 0))
        {
            source.Table($"{id}_{name}", tensor.Values);
        }

        foreach (var (name, branch) in (stage as CascadeStage)?.Branches ?? [])
        {
            var calls = Calls(source, branch, $"{id}_{name}", counted: false);
            source.Line($"\nstatic void lm_{id}_{name}(const float *input, float *output, float *state) {{");
            calls.ForEach(source.Line);
            source.Line("}");
        }
    }

    private static string[] Needs(Stage stage) =>
        stage switch
        {
            DenseStage or CausalConvolutionStage or LstmStage => ["affine"],
            MixtureStage or WindowHmmStage or AttentionStage or CascadeStage => ["affine", "softmax"],
            _ => [],
        };

    // What follows the input and the output in each template's parameters.
    private static string Arguments(Stage stage, string state, string stateAndCall, string own) =>
        stage switch
        {
            StandardizeStage => $"{stage.InputSize}, {own}mean, {own}scale",
            RunningMeanStage mean => $"{stateAndCall}, {stage.InputSize}, {mean.TimeConstantTicks}",
            DenseStage dense =>
                $"{stage.InputSize}, {stage.OutputSize}, {own}weights, {own}bias, {Flag(dense.Rectified)}",
            CausalConvolutionStage block =>
                $"{stateAndCall}, {stage.InputSize}, {block.Dilation}, {own}weights, {own}bias",
            LowPassStage => $"{stateAndCall}, {stage.InputSize}, {own}coefficients",
            DifferenceStage change => $"{stateAndCall}, {stage.InputSize}, {own}periods, {Flag(change.KeepsInput)}",
            EulerStage euler => $"{stage.InputSize}, {own}order, {euler.Quaternions}",
            WindowStage window => $"{stateAndCall}, {stage.InputSize}, {window.Length}, {stage.Hop}",
            WindowStatisticsStage => $"{stage.OutputSize / 4}, {stage.InputSize / (stage.OutputSize / 4)}",
            PairwiseVoteStage => $"{state}, {stage.OutputSize}, {CSource.Literal(PairwiseVoteStage.VoteScore)}",
            TreeStage => $"{stage.OutputSize}, {own}features, {own}thresholds, {own}children, {own}scores",
            MixtureStage mixture => $"{state}, {stage.InputSize}, {stage.OutputSize}, {mixture.GaussiansPerState}, "
                + $"{Flag(mixture.IsFull)}, {own}means, {own}whitening, {own}constants",
            WindowHmmStage hmm => $"{stateAndCall}, {stage.OutputSize}, {hmm.States}, {hmm.Length}, {stage.Hop}, "
                + $"{own}initial, {own}steps",
            LstmStage lstm =>
                $"{state}, {lstm.Map.Inputs - lstm.Units}, {lstm.Units}, {lstm.Steps}, {Flag(lstm.LastOnly)}, "
                    + $"{own}weights, {own}bias",
            AttentionStage attention => $"{attention.Map.Inputs}, {attention.Steps}, {own}weights, {own}bias",
            NearestNumberStage => $"{stage.OutputSize}, {own}numbers, {CSource.Literal(NearestNumberStage.Sharpness)}",
            TransitionClassStage => $"{stage.InputSize}",
            CascadeStage cascade =>
                $"{stateAndCall}, {own}gate, {own}steady, {own}trunk, {own}head, {cascade.BranchStateSize}, "
                    + $"{cascade.Modes}, {cascade.Steps}, {cascade.Trunk.OutputSize / cascade.Steps}, "
                    + $"{cascade.Head.OutputSize}, "
                    + $"{own}ends, {(cascade.Rules.Columns > 0 ? $"{own}rules" : "0")}",
            _ => throw new NotSupportedException($"There is no C for {stage.GetType().Name}."),
        };

    private static int Flag(bool isSet) => isSet ? 1 : 0;
}
