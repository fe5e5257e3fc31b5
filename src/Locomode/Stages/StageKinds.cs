namespace Locomode.Stages;

/// <summary>The stages that a model file can name.</summary>
internal static class StageKinds
{
    public static Stage Build(StageRecord record) =>
        record.Kind switch
        {
            StandardizeStage.Kind => StandardizeStage.From(record),
            RunningMeanStage.Kind => RunningMeanStage.From(record),
            DenseStage.Kind => DenseStage.From(record),
            CausalConvolutionStage.Kind => CausalConvolutionStage.From(record),
            LowPassStage.Kind => LowPassStage.From(record),
            DifferenceStage.Kind => DifferenceStage.From(record),
            EulerStage.Kind => EulerStage.From(record),
            WindowStage.Kind => WindowStage.From(record),
            WindowStatisticsStage.Kind => WindowStatisticsStage.From(record),
            PairwiseVoteStage.Kind => PairwiseVoteStage.From(record),
            TreeStage.Kind => TreeStage.From(record),
            MixtureStage.Kind => MixtureStage.From(record),
            WindowHmmStage.Kind => WindowHmmStage.From(record),
            LstmStage.Kind => LstmStage.From(record),
            AttentionStage.Kind => AttentionStage.From(record),
            NearestNumberStage.Kind => NearestNumberStage.From(record),
            TransitionClassStage.Kind => TransitionClassStage.From(record),
            CascadeStage.Kind => CascadeStage.From(record),
            MeanPoolStage.Kind => MeanPoolStage.From(record),
            RunningMomentsStage.Kind => RunningMomentsStage.From(record),
            RunningShapeStage.Kind => RunningShapeStage.From(record),
            AlignmentStage.Kind => AlignmentStage.From(record),
            EnvelopeStage.Kind => EnvelopeStage.From(record),
            UnwrapStage.Kind => UnwrapStage.From(record),
            QuaternionSignStage.Kind => QuaternionSignStage.From(record),
            SurpriseStage.Kind => SurpriseStage.From(record),
            _ => throw new InvalidDataException($"it has a stage '{record.Kind}', which needs a newer Locomode"),
        };
}
