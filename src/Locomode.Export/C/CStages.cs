using Locomode.Export.Int8;
using Locomode.Stages;

namespace Locomode.Export.C;

/// <summary>
/// What the C of each kind of stage needs. A stage's template is named for its kind, and has the function
/// lm_KIND(input, output, ...). Each tensor of its record becomes a table.
/// </summary>
internal static class CStages
{
    /// <summary>Writes the stage's template and tables, and returns the statement that runs it.</summary>
    /// <param name="source">The file being written.</param>
    /// <param name="stage">The stage.</param>
    /// <param name="id">The start of its tables' names.</param>
    /// <param name="ends">C for its input and its output.</param>
    /// <param name="state">C for its state.</param>
    /// <param name="call">C for how many calls came before.</param>
    public static string Write(CSource source, Stage stage, string id, string ends, string state, string call)
    {
        // A predictor is written as stages of its own, and has no record once its weights are 8-bit.
        var record = stage is SurpriseStage ? new StageRecord(SurpriseStage.Kind) : stage.ToRecord();
        source.Include([.. Needs(stage), record.Kind]);
        source.Line();
        foreach (var (name, tensor) in record.Tensors.Where(tensor => tensor.Value.Values.Length > 0))
        {
            if (IsForAffine(stage, name))
            {
                source.Matrices($"{id}_{name}", tensor.Values, tensor.Shape[^2], tensor.Columns);
            }
            else
            {
                source.Table($"{id}_{name}", tensor.Values);
            }
        }

        foreach (var (name, branch) in (stage as CascadeStage)?.Branches ?? [])
        {
            CPipeline.WriteBranch(source, branch, $"{id}_{name}");
        }

        return $"lm_{record.Kind}({ends}, {Arguments(stage, state, call, $"lm_{id}_")});";
    }

    /// <summary>How many floats of state the stage's C needs, beside its output, which stays between calls.</summary>
    public static int StateSize(Stage stage) =>
        stage switch
        {
            WindowStage => 0,
            SurpriseStage surprise => (int)surprise.RingSize,
            _ => (int)stage.StateSize,
        };

    /// <summary>Whether a restart can leave the stage's state as it is. Any other's is set to zero.</summary>
    public static bool ClearsItself(Stage stage) => stage is CausalConvolutionStage or LstmStage;

    /// <summary>The multiply-adds of one output, on the costliest way through.</summary>
    public static long MultiplyAdds(Pipeline pipeline) =>
        pipeline.Stages.Sum(stage =>
            stage switch
            {
                DenseStage dense => Products(dense.Map),
                CausalConvolutionStage block => Products(block.Map),
                Int8NetworkStage network => Products(network.Last.Map)
                    + network.Layers.Sum(layer => (long)layer.Weights.Inputs * layer.Weights.Outputs),
                LstmStage lstm => lstm.Steps * Products(lstm.Map),
                AttentionStage attention => attention.Steps * Products(attention.Map),
                MixtureStage mixture => (long)mixture.OutputSize
                    * mixture.GaussiansPerState
                    * mixture.InputSize
                    * (1 + (mixture.IsFull ? mixture.InputSize : 1)),
                WindowHmmStage hmm => (long)hmm.Length * hmm.InputSize * (hmm.States + 2),
                CascadeStage cascade => cascade.Branches.Sum(one => MultiplyAdds(one.Branch)),
                SurpriseStage surprise => MultiplyAdds(surprise.Predictor) + stage.InputSize,
                LowPassStage => 5 * stage.InputSize,
                WindowStage or TreeStage => 0,
                _ => stage.InputSize,
            }
        );

    private static long Products(Kernels.AffineMap map) => (long)map.Inputs * map.Outputs;

    // The tensors that the template hands to lm_affine, which reads them in an order of its own.
    private static bool IsForAffine(Stage stage, string tensor) =>
        (stage, tensor)
            is (not AlignmentStage, "weights")
                or (MixtureStage { IsFull: true }, "whitening")
                or (WindowHmmStage, "steps")
                or (CascadeStage, "rules");

    private static string[] Needs(Stage stage) =>
        stage switch
        {
            DenseStage or CausalConvolutionStage or LstmStage => ["affine"],
            MixtureStage or WindowHmmStage or AttentionStage or CascadeStage => ["affine", "softmax"],
            _ => [],
        };

    // What follows the input and the output in each template's parameters.
    private static string Arguments(Stage stage, string state, string call, string own) =>
        stage switch
        {
            StandardizeStage => $"{stage.InputSize}, {own}mean, {own}scale",
            RunningMeanStage mean => $"{state}, {call}, {stage.InputSize}, {mean.TimeConstantTicks}",
            DenseStage dense =>
                $"{stage.InputSize}, {stage.OutputSize}, {own}weights, {own}bias, {CSource.Literal(dense.Rectified)}",
            CausalConvolutionStage block =>
                $"{state}, {call}, {stage.InputSize}, {block.Dilation}, {own}weights, {own}bias",
            LowPassStage => $"{state}, {call}, {stage.InputSize}, {own}coefficients",
            DifferenceStage change =>
                $"{state}, {call}, {stage.InputSize}, {own}periods, {CSource.Literal(change.KeepsInput)}",
            EulerStage euler => $"{stage.InputSize}, {own}order, {euler.Quaternions}",
            WindowStage window => $"{call}, {stage.InputSize}, {window.Length}",
            WindowStatisticsStage => $"{stage.OutputSize / 4}, {stage.InputSize / (stage.OutputSize / 4)}",
            PairwiseVoteStage => $"{state}, {stage.OutputSize}, {CSource.Literal(PairwiseVoteStage.VoteScore)}",
            TreeStage => $"{stage.OutputSize}, {own}features, {own}thresholds, {own}children, {own}scores",
            MixtureStage mixture => $"{state}, {stage.InputSize}, {stage.OutputSize}, {mixture.GaussiansPerState}, "
                + $"{CSource.Literal(mixture.IsFull)}, {own}means, {own}whitening, {own}constants",
            WindowHmmStage hmm => $"{state}, {call}, {stage.OutputSize}, {hmm.States}, {hmm.Length}, {stage.Hop}, "
                + $"{own}initial, {own}steps",
            LstmStage lstm =>
                $"{state}, {lstm.Map.Inputs - lstm.Units}, {lstm.Units}, {lstm.Steps}, "
                    + $"{CSource.Literal(lstm.LastOnly)}, {own}weights, {own}bias",
            AttentionStage attention => $"{attention.Map.Inputs}, {attention.Steps}, {own}weights, {own}bias",
            NearestNumberStage => $"{stage.OutputSize}, {own}numbers, {CSource.Literal(NearestNumberStage.Sharpness)}",
            TransitionClassStage => $"{stage.InputSize}",
            CascadeStage cascade =>
                $"{state}, {call}, {own}gate, {own}steady, {own}trunk, {own}head, {cascade.BranchStateSize}, "
                    + $"{cascade.Modes}, {cascade.Steps}, {cascade.Trunk.OutputSize / cascade.Steps}, "
                    + $"{cascade.Head.OutputSize}, "
                    + $"{own}ends, {(cascade.Rules.Columns > 0 ? $"{own}rules" : "0")}",
            MeanPoolStage => $"{state}, {call}, {stage.InputSize}, {stage.Hop}",
            RunningMomentsStage moments => $"{state}, {call}, {stage.InputSize}, {moments.TimeConstantTicks}, "
                + CSource.Literal(RunningMomentsStage.LeastVariance),
            RunningShapeStage shape => $"{state}, {call}, {stage.InputSize}, {shape.TimeConstantTicks}, "
                + CSource.Literal(RunningShapeStage.LeastSize),
            AlignmentStage => $"{stage.InputSize}, {AlignmentStage.Terms}, {own}sources, {own}weights",
            EnvelopeStage => $"{state}, {call}, {stage.InputSize}, {own}floors, {own}shares",
            UnwrapStage =>
                $"{state}, {stage.InputSize}, {own}periods, {own}centres, {CSource.Literal(UnwrapStage.FurthestTurns)}",
            QuaternionSignStage signs => $"{state}, {call}, {stage.InputSize}, {signs.Channels.Length}, "
                + $"{own}channels, {own}usual, {CSource.Literal(QuaternionSignStage.FurthestCosine)}",
            SurpriseStage surprise => $"{state}, {call}, {stage.InputSize}, {surprise.HorizonTicks}, "
                + $"{CSource.Literal(SurpriseStage.LargestRatio)}, {CSource.Literal(SurpriseStage.LeastLogError)}, "
                + CSource.Literal(SurpriseStage.MostLogError),
            _ => throw new NotSupportedException($"There is no C for {stage.GetType().Name}."),
        };
}
