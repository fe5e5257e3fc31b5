using Locomode.Stages;

namespace Locomode.Export.Int8;

/// <summary>
/// A model as it is exported with 8-bit weights. It runs like any other, so the host can score what the board gets.
/// </summary>
internal static class Int8Form
{
    /// <exception cref="NotSupportedException">It has none. The message is a clause that says why.</exception>
    public static Model Of(Model model)
    {
        var parts = model.Parts;
        var detectors = Array.ConvertAll(parts.Detectors, one => one with { Pipeline = Of(one.Pipeline) });
        return parts.Pipeline.Stages.Any(stage => stage is CausalConvolutionStage)
            ? new Model(parts with { Pipeline = Of(parts.Pipeline), Detectors = detectors })
            : throw new NotSupportedException($"8-bit weights are for the method tcn, not {parts.Provenance.Method}");
    }

    /// <summary>
    /// Replaces each network, which is a run of dense layers and blocks from its first dense layer to its last. Its
    /// inputs must be standardised. Every other stage stays as it is.
    /// </summary>
    public static Pipeline Of(Pipeline pipeline)
    {
        Stage[] all = [.. pipeline.Stages];
        List<Stage> stages = [];
        int first = 0;
        while (first < all.Length)
        {
            Stage[] run = [.. all[first..].TakeWhile(stage => stage is DenseStage or CausalConvolutionStage)];
            int length = all[first] is DenseStage ? Array.FindLastIndex(run, stage => stage is DenseStage) + 1 : 0;
            stages.Add(length > 0 ? new Int8NetworkStage(run[..length]) : WithInnerNetwork(all[first]));
            first += Math.Max(1, length);
        }

        return new Pipeline(stages);
    }

    private static Stage WithInnerNetwork(Stage stage) =>
        stage is SurpriseStage surprise ? new SurpriseStage(Of(surprise.Predictor), surprise.HorizonTicks) : stage;
}
