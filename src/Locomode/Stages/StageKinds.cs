namespace Locomode.Stages;

/// <summary>The stages that a model file can name.</summary>
internal static class StageKinds
{
    public static Stage Build(StageRecord record) => record.Kind switch
    {
        StandardizeStage.Kind => StandardizeStage.From(record),
        RunningMeanStage.Kind => RunningMeanStage.From(record),
        DenseStage.Kind => DenseStage.From(record),
        CausalConvolutionStage.Kind => CausalConvolutionStage.From(record),
        _ => throw new InvalidDataException($"it has a stage '{record.Kind}', which needs a newer Locomode"),
    };
}
